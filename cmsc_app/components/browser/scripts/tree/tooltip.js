// What the hover says about a vertex.

import { element } from "../elements.js";
import { has, textAt } from "../packets.js";
import { nameOf, shortNumber } from "./lettering.js";
import { swatch } from "./legend.js";
import { OUTLIER, clusterTitle } from "./partition.js";
import { vertexColour } from "./scene.js";

export function tooltipLines(picture, vertex) {
  const { labels, column, details, sets, theme } = picture;
  const label = labels[vertex];
  const line = (text, className = "") => element("div", className, text);
  const dot = swatch(label === OUTLIER ? "outlier" : "point", vertexColour(picture, vertex));
  const lines = [line(membership(picture, vertex))];
  if (column) lines.push(line(valueIn(column, vertex)));
  lines.at(-1).prepend(dot);

  const reason = label === OUTLIER && reasonFor(picture, vertex);
  if (reason) lines.push(line(reason));
  if (has(sets.highlighted, vertex)) lines.push(line(picture.highlightName));
  for (const mark of ["forced_out", "forced_in"]) {
    if (has(sets[mark], vertex)) lines.push(line(theme.looks[mark].name));
  }
  const others = (details?.columns ?? []).filter(({ title }) => title !== column?.title);
  return [
    element("strong", "", nameOf(picture, vertex)),
    ...lines,
    ...others.map((other) => line(valueIn(other, vertex), "tv-detail")),
  ];
}

function membership(picture, vertex) {
  const label = picture.labels[vertex];
  if (label >= 0) return clusterTitle(picture, label);
  if (label !== OUTLIER) return "in no cluster";
  const score = picture.scores?.values[vertex];
  return score ? `outlier, score ${shortNumber(score)}` : "outlier";
}

function reasonFor({ reasons }, vertex) {
  const index = reasons?.vertices.indexOf(vertex) ?? -1;
  return index >= 0 && textAt(reasons.texts, index);
}

function valueIn({ title, texts, numbers }, vertex) {
  const number = numbers?.[vertex];
  const digits = Number.isInteger(number) ? 16 : 7;
  const value = texts
    ? textAt(texts, vertex)
    : !Number.isNaN(number) && shortNumber(number, digits);
  return `${title}: ${value || "missing"}`;
}
