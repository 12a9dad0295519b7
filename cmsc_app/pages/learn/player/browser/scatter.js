// A point cloud with its tree, at one scale on both axes.

import { add } from "./dom.js";
import { OUTLIER, addCross, addDiamond, addLine, fateOfEdge, midway } from "./signs.js";

const GROWTH_MS = { perEdge: 400, inAll: 2400 };

export function drawScatter(box, scatter, { colourOf }, { width, height, unit }) {
  const { description, points, edges, labels, first_new } = scatter;
  const radius = (unit * Math.min(width, 2 * height)) / 360 / points.length ** 0.5 + 0.09 * unit;
  const places = fitted(points, width, height, radius + 0.4 * unit);
  const svg = add(box, "svg", { class: "scatter", role: "img", "aria-label": description });
  svg.style.strokeWidth = Math.max(1.5, radius / 3);

  const cuts = [];
  const duration = Math.min(GROWTH_MS.perEdge, GROWTH_MS.inAll / (edges.length - first_new));
  edges.forEach((ends, index) => {
    const [a, b] = ends.map((vertex) => places[vertex]);
    const fate = fateOfEdge(labels, ends);
    const line = addLine(svg, a, b, { class: fate });
    if (fate === "cut") cuts.push(midway(a, b));
    if (first_new === null || index < first_new) return;
    line.setAttribute("pathLength", 1);
    line.classList.add("growing");
    line.style.animation = `grow ${duration}ms ${duration * (index - first_new)}ms linear both`;
  });
  places.forEach((place, vertex) => {
    const label = labels?.[vertex] ?? null;
    if (label === OUTLIER) return addCross(svg, place, Math.max(radius, 0.3 * unit));
    const fill = label === null ? "currentColor" : colourOf(label);
    add(svg, "circle", { cx: place.x, cy: place.y, r: radius, fill });
  });
  for (const place of cuts) addDiamond(svg, place, Math.max(1.3 * radius, 0.4 * unit));
}

function fitted(points, width, height, margin) {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const scale = Math.min(
    (width - 2 * margin) / (right - left),
    (height - 2 * margin) / (top - bottom),
  );
  return points.map(([x, y]) => ({
    x: width / 2 + scale * (x - (left + right) / 2),
    y: height / 2 - scale * (y - (bottom + top) / 2),
  }));
}
