// The signs that mean the same here as on the Explore page.

import { add } from "./dom.js";

export const OUTLIER = -1;

// An edge between two clusters is cut. One to an outlier is only loose.
export function fateOfEdge(labels, [u, v], isKnownCut = false) {
  const [a, b] = [labels?.[u] ?? null, labels?.[v] ?? null];
  if (a === OUTLIER || b === OUTLIER) return "loose";
  return isKnownCut || (a !== null && b !== null && a !== b) ? "cut" : "whole";
}

export function addLine(parent, a, b, attributes = {}) {
  return add(parent, "line", { x1: a.x, y1: a.y, x2: b.x, y2: b.y, ...attributes });
}

export function addCross(parent, { x, y }, reach) {
  const side = 2 * reach;
  const d = `M${x - reach} ${y - reach}l${side} ${side}m0 ${-side}l${-side} ${side}`;
  add(parent, "path", { class: "outlier-cross", d, "stroke-width": 0.55 * reach });
}

export function addDiamond(parent, { x, y }, halfWidth, halfHeight = halfWidth) {
  const d = `M${x - halfWidth} ${y}L${x} ${y - halfHeight}L${x + halfWidth} ${y}L${x} ${y + halfHeight}z`;
  add(parent, "path", { class: "cut-diamond", d });
}

export function midway(a, b) {
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
}
