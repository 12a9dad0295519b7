// Tables over k and l, side by side. Every cell is a button.

import { add, classes } from "./dom.js";

export function pickedCell(slide, address) {
  if (!address) return null;
  const [key, k, l] = address;
  const grid = slide.columns
    .flat()
    .flatMap((block) => block.grids ?? [])
    .find((g) => g.key === key);
  return { address: String(address), k, l, grid, cell: grid.rows[k][l] };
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
  add(head, "td", { class: "corner" }, `${down}\\${across}`);
  grid.rows.at(-1).forEach((_, l) => addHeading(head, "col", across, l));
  grid.rows.forEach((cells, k) => {
    if (k < firstRow) return;
    const row = add(table, "tr", { class: "cells" });
    if (!cells) return;
    addHeading(row, "row", down, k);
    cells.forEach((cell, l) => addCell(add(row, "td"), grid, cell, [grid.key, k, l], view));
  });
}

// Tables that are short of room keep their letters for the corner.
function addHeading(row, scope, letter, number) {
  const heading = add(row, "th", { scope });
  add(heading, "span", {}, `${letter} = `);
  heading.append(number);
}

function addCell(slot, grid, cell, address, { picked, isHidden, pickCell }) {
  const isPicked = String(address) === picked?.address;
  // The cells to its right would mostly repeat the hidden one.
  const [, k, l] = address;
  const isCovered = isHidden && grid === picked.grid && k === picked.k && l >= picked.l;
  const text = isCovered ? (isPicked ? "?" : "·") : cell.text;
  const state = {
    picked: isPicked,
    empty: isCovered ? !isPicked : !cell.labels,
    source: !isHidden && picked?.cell.sources.some((each) => String(each) === String(address)),
  };
  const button = add(slot, "button", { class: classes(state), "data-id": address }, text);
  const [down, across] = grid.letters;
  button.ariaLabel = `${grid.title} at ${down} = ${k}, ${across} = ${l}: ${text}`;
  button.ariaPressed = isPicked;
  button.onclick = () => pickCell(address);
}
