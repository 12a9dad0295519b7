// Helpers that stand before each component's own script.

function add(parent, tag, attributes = {}, text = null) {
  const isDrawn = tag === "svg" || parent instanceof SVGElement;
  const element = isDrawn
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== null) element.textContent = text;
  return parent.appendChild(element);
}

function classes(flags) {
  return Object.keys(flags).filter((name) => flags[name]).join(" ");
}

// A trigger is lost if the next comes while the server is busy, so the latest picks all go out
// each time, in order, and the server skips those that it has heard.
function picker({ parentElement: root, setStateValue }) {
  return (value) => {
    const picks = (root.picks ?? []).slice(-20);
    const moment = Math.max(Date.now(), (picks.at(-1)?.[0] ?? 0) + 1);
    root.picks = [...picks, [moment, value]];
    setStateValue("picks", root.picks);
  };
}

// Replace what the component shows, but keep the keyboard's place and the scroll position.
function redraw(root, draw) {
  const board = root.querySelector(".board") ?? add(root, "div", { class: "board" });
  const focused = root.activeElement?.dataset.id;
  const scrolled = board.scrollLeft;
  board.replaceChildren();
  draw(board);
  board.scrollLeft = scrolled;
  if (focused) board.querySelector(`[data-id="${focused}"]`)?.focus({ preventScroll: true });
}
