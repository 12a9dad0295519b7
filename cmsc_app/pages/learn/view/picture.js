// A small tree in SVG. Its edges and vertices are buttons when the lesson wants them to be.

const RADIUS = 29;

function makeButton(element, item, pick) {
  element.setAttribute("aria-label", item.description);
  add(element, "title", {}, item.description);
  if (!item.pick) return element.setAttribute("role", "img");
  element.setAttribute("role", "button");
  element.setAttribute("tabindex", "0");
  element.dataset.id = item.pick.join("-");
  element.onclick = () => pick(item.pick);
  element.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    pick(item.pick);
  };
}

function addLine(parent, a, b, attributes = {}) {
  add(parent, "line", { x1: a.x, y1: a.y, x2: b.x, y2: b.y, ...attributes });
}

function addPill(parent, x, y, text, kind) {
  const width = 14 + 9 * text.length;
  const pill = add(parent, "g", { class: `pill ${kind}`, transform: `translate(${x} ${y})` });
  add(pill, "rect", { x: -width / 2, y: -12, width, height: 24, rx: 12 });
  add(pill, "text", {}, text);
  return pill;
}

// A soft shape behind a set of vertices and the edges among them.
function addShade(svg, data, shade) {
  const group = add(svg, "g", { class: "shade", style: `--colour: ${shade.colour}` });
  const inside = new Set(shade.vertices);
  for (const v of inside) {
    add(group, "circle", { cx: data.vertices[v].x, cy: data.vertices[v].y, r: RADIUS + 11 });
  }
  for (const { ends: [u, v], cut } of data.edges) {
    if (inside.has(u) && inside.has(v) && !cut) addLine(group, data.vertices[u], data.vertices[v]);
  }
}

function addEdge(svg, data, edge, pick) {
  const [a, b] = edge.ends.map((v) => data.vertices[v]);
  const state = { edge: true, cut: edge.cut, faint: edge.faint, current: edge.current };
  const group = add(svg, "g", { class: classes(state) });
  addLine(group, a, b, { class: "reach" });
  addLine(group, a, b, { class: "stroke", "stroke-width": edge.width });
  addPill(group, (a.x + b.x) / 2, (a.y + b.y) / 2, edge.text, "similarity");
  makeButton(group, edge, pick);
}

function addVertex(svg, vertex, pick) {
  const { outlier, faint, current, open } = vertex;
  const group = add(svg, "g", {
    class: classes({ vertex: true, outlier, faint, current, open, coloured: vertex.colour }),
    transform: `translate(${vertex.x} ${vertex.y})`,
    style: vertex.colour ? `--colour: ${vertex.colour}` : "",
  });
  add(group, "circle", { class: "ring", r: RADIUS + (outlier ? 11 : 8) });
  if (outlier) {
    const half = RADIUS - 2;
    const square = { x: -half, y: -half, width: 2 * half, height: 2 * half, rx: 5 };
    add(group, "rect", { class: "body", transform: "rotate(45)", ...square });
  } else {
    add(group, "circle", { class: "body", r: RADIUS });
  }
  add(group, "text", { class: "name", y: -9 }, vertex.name);
  const size = Math.min(16, 88 / vertex.weight.length);
  add(group, "text", { y: 12, "font-size": size }, vertex.weight);
  if (vertex.potential) addPill(group, RADIUS + 8, RADIUS - 4, vertex.potential, "potential");
  if (vertex.mark) addPill(group, RADIUS + 12, -14, vertex.mark, "mark");
  if (vertex.tag) addPill(group, -RADIUS - 4.5 * vertex.tag.length, -9, vertex.tag, "tag");
  makeButton(group, vertex, pick);
}

export default function (component) {
  const { parentElement, data } = component;
  const pick = picker(component);
  redraw(parentElement, (board) => {
    const svg = add(board, "svg", {
      viewBox: `0 0 ${data.width} ${data.height}`,
      role: "group",
      "aria-label": "The tree",
      style: `max-width: ${1.35 * data.width}px; min-width: ${0.42 * data.width}px;
        max-height: max(${0.75 * data.height}px, ${data.tallest}vh)`,
    });
    for (const shade of data.shades) addShade(svg, data, shade);
    for (const edge of data.edges) addEdge(svg, data, edge, pick);
    for (const vertex of data.vertices) addVertex(svg, vertex, pick);
  });
}
