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
