// The keyboard, and a presenter's remote, which sends Page Up and Page Down or the arrows.

const PAGE_KEYS = { PageUp: -1, PageDown: 1 };
const CARET_KEYS = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };
const TYPED_IN = "textarea, input[type=text]";

export function listenForKeys(player) {
  const letters = {
    p: () => player.togglePlay(),
    h: () => player.togglePredict(),
    f: () => player.frame.toggleFullScreen(),
  };
  player.listen("keydown", (event) => {
    const target = event.composedPath()[0];
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
    if (!player.deck || !isPlain || target.closest?.("[role=dialog], [role=menu]")) return;
    // A field or a slider keeps the focus only for someone who is typing or who tabbed to it.
    const isTyping = target.matches?.(TYPED_IN);
    const hasCaretKeys = isTyping || target.matches?.("input[type=range]");
    const by = PAGE_KEYS[event.key] ?? (hasCaretKeys ? undefined : CARET_KEYS[event.key]);
    if (by !== undefined) {
      event.preventDefault();
      if (isTyping) target.blur(); // Which sends what was typed.
      player.frame.closeContents();
      player.move(by, event.repeat);
    } else if (Object.hasOwn(letters, event.key) && !isTyping && !target.matches?.("select")) {
      if (!event.repeat) letters[event.key]();
    }
  });
}
