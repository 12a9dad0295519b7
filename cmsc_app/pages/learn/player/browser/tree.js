// A small tree with its numbers, clusters and cuts. An edge or a vertex with an action is a button.

import { add, classes } from "./dom.js";
import { OUTLIER, addCross, addDiamond, addLine, fateOfEdge, midway } from "./signs.js";
import { RADIUS, SMALL_TABLE, layOut } from "./tree-layout.js";

const MUST_GO = "must be an outlier";
const LETTER_WIDTH = 9.5;
const LEAST_WITH_TABLES = 0.45; // A tree that would be drawn smaller does without its small tables.

export function drawTree(box, picture, view, room) {
  const shown = withPickedCell(picture, view);
  const { places, width, height, shrinkage } = layOut(
    shown.shape,
    shown.small_tables.length > 0,
    room,
  );
  if (shown.small_tables.length && shrinkage < LEAST_WITH_TABLES) {
    return drawTree(box, { ...picture, small_tables: [] }, view, room);
  }
  const svg = add(box, "svg", {
    class: "tree",
    viewBox: `0 0 ${width} ${height}`,
    role: "group",
    "aria-label": "The tree",
  });
  const drawing = { ...shown, ...shown.shape, ...view, places, svg };
  drawing.isFaint = (vertex) => Boolean(shown.lit) && !shown.lit.includes(vertex);
  addShades(drawing);
  drawing.edges.forEach((edge, index) => addEdge(drawing, edge, index));
  drawing.vertices.forEach((vertex, index) => addVertex(drawing, vertex, index));
  drawing.small_tables.forEach((table, index) => table && addSmallTable(drawing, table, index));
}

function withPickedCell(picture, { picked, isOwnPick, isHidden }) {
  if (!picked || (picture.labels && !isOwnPick)) return picture;
  const { covered, has_open_cluster } = picked.grid;
  const labels = isHidden ? null : picked.cell.labels;
  return { ...picture, labels, cuts: [], lit: covered, has_open_cluster };
}

// A soft shape behind each cluster.
function addShades({ svg, places, edges, labels, colourOf }) {
  for (const label of new Set(labels)) {
    if (label === null || label === OUTLIER) continue;
    const shade = add(svg, "g", { class: "shade", style: `--colour: ${colourOf(label)}` });
    places.forEach(({ x, y }, v) => {
      if (labels[v] === label) add(shade, "circle", { cx: x, cy: y, r: RADIUS + 8 });
    });
    for (const {
      ends: [u, v],
    } of edges) {
      if (labels[u] === label && labels[v] === label) addLine(shade, places[u], places[v]);
    }
  }
}

function addEdge(drawing, { ends, similarity, strength }, index) {
  const [a, b] = ends.map((v) => drawing.places[v]);
  const fate = fateOfEdge(drawing.labels, ends, drawing.cuts.includes(index));
  const state = { faint: ends.some(drawing.isFaint), current: index === drawing.current_edge };
  const group = add(drawing.svg, "g", { class: `edge ${classes(state)}` });
  addLine(group, a, b, { class: "halo" });
  addLine(group, a, b, { class: fate, "stroke-width": 2 + 3 * strength });
  const middle = midway(a, b);
  if (fate === "cut") addDiamond(group, middle, 14 + 0.6 * LETTER_WIDTH * similarity.length, 20);
  addTag(group, middle, similarity, fate === "cut" ? "bare" : "similarity");
  const name = ends.map((v) => drawing.vertices[v].name).join("–");
  const description = `Edge ${name}, similarity ${similarity}${fate === "cut" ? ", cut" : ""}`;
  describe(group, description, `edge-${index}`, drawing.on_edge[index], drawing.act);
}

function addVertex(drawing, { name, weight, potential, mark }, index) {
  const { x, y, outward } = drawing.places[index];
  const label = drawing.labels?.[index] ?? null;
  const isOutlier = label === OUTLIER;
  const isInCluster = label !== null && !isOutlier;
  const state = {
    outlier: isOutlier,
    coloured: isInCluster,
    faint: drawing.isFaint(index),
    current: index === drawing.current_vertex,
  };
  const group = add(drawing.svg, "g", {
    class: `vertex ${classes(state)}`,
    transform: `translate(${x} ${y})`,
    style: isInCluster ? `--colour: ${drawing.colourOf(label)}` : "",
  });
  add(group, "circle", { class: "halo", r: RADIUS + 10 });
  add(group, "circle", { class: "body", r: RADIUS });
  if (mark) addMark(group, mark);
  add(group, "text", { class: "name", y: isOutlier ? -16 : -10 }, name);
  if (isOutlier) addCross(group, { x: 0, y: 11 }, 11);
  else
    add(
      group,
      "text",
      { y: 12, "font-size": Math.min(19, 96 / (weight.length + 2)) },
      `ω ${weight}`,
    );
  const corner = { x: outward * (RADIUS + 6), y: 3 - RADIUS };
  // Any further out, and it could be taken for the neighbour's.
  const rim = { x: outward * (RADIUS - 7), y: -RADIUS - (isOutlier ? 9 : 1) };
  if (potential) addTag(group, rim, `p ${potential}`, "potential");
  if (isInCluster && drawing.has_open_cluster && label === 0 && isTopOfCluster(drawing, index)) {
    addTag(
      group,
      { x: corner.x + 4 * outward, y: corner.y - (potential ? 29 : 2) },
      "open",
      "open",
    );
  }
  const fate = isOutlier ? "outlier" : isInCluster && `cluster ${label}`;
  const facts = [
    `Vertex ${name}`,
    `weight ${weight}`,
    potential && `potential ${potential}`,
    fate,
    mark,
  ];
  const description = facts.filter(Boolean).join(", ");
  describe(group, description, `vertex-${index}`, drawing.on_vertex[index], drawing.act);
}

function isTopOfCluster({ vertices, labels }, vertex) {
  return vertices.every(
    ({ row }, v) => labels[v] !== labels[vertex] || row >= vertices[vertex].row,
  );
}

function addMark(group, mark) {
  const reach = RADIUS + 6;
  const square = { x: -reach, y: -reach, width: 2 * reach, height: 2 * reach };
  if (mark === MUST_GO) add(group, "rect", { class: "mark", ...square });
  else add(group, "circle", { class: "mark", r: reach + 1 });
}

function addTag(parent, { x, y }, text, kind) {
  const width = 15 + LETTER_WIDTH * text.length;
  const tag = add(parent, "g", { class: `tag ${kind}`, transform: `translate(${x} ${y})` });
  add(tag, "rect", { x: -width / 2, y: -12, width, height: 24, rx: 12 });
  add(tag, "text", {}, text);
}

// A table that is too large for its numbers keeps only its shading.
function addSmallTable({ svg, places, vertices }, { rows }, vertex) {
  const { x, y, side } = places[vertex];
  const across = Math.min(SMALL_TABLE.cellWidth, SMALL_TABLE.width / rows[0].length);
  const down = Math.min(SMALL_TABLE.cellHeight, SMALL_TABLE.height / rows.length);
  const [width, height] = [across * rows[0].length, down * rows.length];
  const away = RADIUS + SMALL_TABLE.gap;
  const left = x - width / 2 + side * (away + width / 2);
  const lift = vertices[vertex].potential ? 12 : Math.min(height / 2 + 10, RADIUS + 20);
  const top = side ? y - lift : y + away;
  const group = add(svg, "g", {
    class: "small-table",
    transform: `translate(${left} ${top})`,
    role: "img",
    "aria-label": `The finished tables of ${vertices[vertex].name}`,
  });
  rows.forEach((cells, k) =>
    cells.forEach(([loss, closes], l) => {
      const cell = { x: l * across, y: k * down, width: across, height: down };
      add(group, "rect", { class: classes({ closes }), ...cell });
      const size = Math.min(0.85 * down, (1.8 * across) / Math.max(loss.length, 1));
      const centre = { x: cell.x + across / 2, y: cell.y + down / 2, "font-size": size };
      if (loss && size >= 9) add(group, "text", centre, loss);
    }),
  );
}

function describe(element, description, id, action, act) {
  element.setAttribute("aria-label", description);
  element.setAttribute("role", action ? "button" : "img");
  add(element, "title", {}, description);
  if (!action) return;
  element.setAttribute("tabindex", "0");
  element.dataset.id = id;
  element.onclick = () => act(action);
  element.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    act(action);
  };
}
