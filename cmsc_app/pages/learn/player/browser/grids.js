// Tables over k and l, side by side. Every cell is a button.

import { add, classes } from "./dom.js";

export function pickedCell(slide, address) {
  if (!address) return null;
  const [key, k, l] = address;
  const grid = slide.columns
    .flat()
    .flatMap((block) => block.grids ?? [])
    .find((g) => g.key === key);
  return { address: String(address), grid, cell: grid.rows[k][l] };
}

export function addGrids(column, { grids }, view) {
  const row = add(column, "div", { class: "grids" });
  // A row that only some tables have stays as a gap in the others, so that rows are level.
  const first = Math.min(...grids.map(({ rows }) => rows.findIndex(Boolean)));
  for (const grid of grids) addGrid(row, grid, first, view);
}

function addGrid(parent, grid, firstRow, view) {
  const [across, down] = [grid.letters[1], grid.letters[0]];
  const table = add(parent, "table", { class: classes({ current: grid === view.picked?.grid }) });
  const caption = add(table, "caption");
  add(caption, "b", {}, grid.title);
  add(caption, "span", {}, grid.caption);
  const head = add(table, "tr");
  add(head, "td");
  grid.rows.at(-1).forEach((_, l) => add(head, "th", { scope: "col" }, `${across} = ${l}`));
  grid.rows.forEach((cells, k) => {
    if (k < firstRow) return;
    const row = add(table, "tr", { class: "cells" });
    add(row, "th", { scope: "row" }, cells ? `${down} = ${k}` : "");
    cells?.forEach((cell, l) => addCell(add(row, "td"), grid, cell, [grid.key, k, l], view));
  });
}

function addCell(slot, grid, cell, address, { picked, isHidden, pickCell }) {
  const isPicked = String(address) === picked?.address;
  const text = isPicked && isHidden ? "?" : cell.text;
  const state = {
    picked: isPicked,
    empty: text !== "?" && !cell.labels,
    source: !isHidden && picked?.cell.sources.some((each) => String(each) === String(address)),
  };
  const button = add(slot, "button", { class: classes(state), "data-id": address }, text);
  const [down, across] = grid.letters;
  button.ariaLabel = `${grid.title} at ${down} = ${address[1]}, ${across} = ${address[2]}: ${text}`;
  button.ariaPressed = isPicked;
  button.onclick = () => pickCell(address);
}
