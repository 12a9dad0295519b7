// Buttons, keys and a slider that move through steps. The position is kept here, so that the
// slider follows the keys at once however busy the server is.

const MOVES = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1, Home: -Infinity, End: Infinity };
const BUTTONS = [
  ["First", "Home", "First"],
  ["Back", "ArrowLeft", "← Back"],
  ["Next", "ArrowRight", "Next →"],
  ["Last", "End", "Last"],
];
const USES_KEYS = "input, textarea, canvas, [role=slider], [role=radio], [role=listbox], [role=dialog]";

function build(root) {
  const board = add(root, "div", { class: "board", role: "group", "aria-label": "Steps" });
  for (const [name, key, text] of BUTTONS) {
    add(board, "button", { "aria-label": name, "aria-keyshortcuts": key, "data-key": key }, text);
  }
  add(board, "input", { type: "range", min: 1, "aria-label": "Step" });
  add(board, "output");
  return board;
}

export default function (component) {
  const { parentElement, data } = component;
  const board = parentElement.querySelector(".board") ?? build(parentElement);
  const slider = board.querySelector("input");
  slider.max = data.count;
  if (board.jump !== data.jump) slider.value = data.step + 1;
  board.jump = data.jump;

  const label = () => (board.querySelector("output").value = `${slider.value} of ${data.count}`);
  const send = () => picker(component)([data.jump, slider.value - 1]);
  const move = (key) => {
    slider.value = Math.min(Math.max(slider.valueAsNumber + MOVES[key], 1), data.count);
    label();
    send();
  };
  label();
  slider.oninput = label;
  slider.onchange = send;
  for (const button of board.querySelectorAll("button")) button.onclick = () => move(button.dataset.key);

  const stop = () => document.removeEventListener("keydown", board.onKey);
  stop();
  // It removes itself, as a clean-up between two drawings would leave a moment with no listener.
  board.onKey = (event) => {
    if (!board.isConnected) return stop();
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
    const isTaken = event.composedPath()[0].closest?.(USES_KEYS);
    if (!(event.key in MOVES) || !isPlain || isTaken) return;
    event.preventDefault();
    move(event.key);
  };
  document.addEventListener("keydown", board.onKey);
}
