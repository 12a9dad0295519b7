// The columns of a slide. Text is laid out first, and pictures then take the room that is left.

import { addGauge, addLadder } from "./charts.js";
import { addForm } from "./controls.js";
import { add, classes, typeset } from "./dom.js";
import { addGrids, pickedCell } from "./grids.js";
import { drawScatter } from "./scatter.js";
import { drawTree } from "./tree.js";

const SHRINK = 0.94;
const LEAST_TEXT = 0.4; // As a share of the usual size.
const STEADY = ["Grids", "Ladder", "Pseudocode", "Form"];
const PICTURES = { TreePicture: drawTree, Scatter: drawScatter };

// Each takes the column, the block, and the `view` that `drawStage` makes.
const BLOCKS = {
  Text: (column, { text, style }) =>
    typeset(add(column, style === "title" ? "h3" : "p", { class: style }), text),
  Sums: addSums,
  Grids: addGrids,
  Gauge: addGauge,
  Ladder: addLadder,
  Pseudocode: addPseudocode,
  PickedWorking: (column, _, { picked, isHidden }) => {
    const text = picked ? (isHidden ? `${picked.cell.name} = **?**` : picked.cell.working) : "";
    typeset(add(column, "p", { class: "working" }), text);
  },
  PickedGauge: (column, _, { picked, isHidden }) => {
    const place = add(column, "div", { class: "gauge-place" });
    if (picked?.cell.gauge && !isHidden) addGauge(place, picked.cell.gauge);
  },
};

export function drawStage(stage, player, palette) {
  const { slide, isHidden } = player;
  const view = {
    picked: pickedCell(slide, player.pick ?? slide.pick),
    isOwnPick: player.pick !== null,
    isHidden,
    colourOf: (label) => palette[label % palette.length],
    act: (action) => player.act(action),
    pickCell: (address) => player.pickCell(address),
  };
  const focused = stage.getRootNode().activeElement?.dataset.id;
  const pictures = [];
  while (stage.children.length > slide.columns.length) stage.lastChild.remove();
  slide.columns.forEach((blocks, index) => {
    const column = stage.children[index] ?? add(stage, "div", { class: "column" });
    column.style.cssText = `flex-grow: ${slide.widths[index] ?? 1}`;
    column.classList.toggle(
      "steady",
      blocks.some(({ kind }) => STEADY.includes(kind)),
    );
    if (blocks[0].kind === "Form") return showForm(column, blocks[0], player);
    column.updateForm = null;
    column.replaceChildren();
    for (const block of blocks) {
      if (block.kind in PICTURES) pictures.push([add(column, "div", { class: "picture" }), block]);
      else BLOCKS[block.kind](column, block, view);
    }
  });
  const grids = stage.querySelectorAll(".grids");
  for (const box of grids) box.classList.toggle("compact", overflows(box));
  for (const box of [...grids, ...stage.children]) shrinkToFit(box);
  const unit = parseFloat(getComputedStyle(stage).fontSize);
  for (const [box, block] of pictures) {
    PICTURES[block.kind](box, block, view, {
      width: box.clientWidth,
      height: box.clientHeight,
      unit,
    });
  }
  if (focused) stage.querySelector(`[data-id="${focused}"]`)?.focus({ preventScroll: true });
}

// A form stays in place while it is typed into, and keeps a bad edit for mending.
function showForm(column, block, player) {
  const isNew = !column.updateForm;
  if (isNew) {
    column.replaceChildren();
    column.updateForm = addForm(column, block, (action) => player.act(action));
  }
  column.updateForm(block, !isNew && (player.isWaiting || player.message));
}

// The lessons' own examples fit as they are. This is for large trees and large tables.
function shrinkToFit(box) {
  for (let size = SHRINK; size > LEAST_TEXT && overflows(box); size *= SHRINK) {
    box.style.fontSize = `${size}em`;
  }
}

function overflows(box) {
  return box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
}

function addSums(column, { clusters, outliers }, { colourOf }) {
  const sums = add(column, "div", { class: "sums" });
  for (const [label, text, isWorst] of clusters) {
    const line = add(sums, "p", { class: classes({ worst: isWorst }) });
    add(line, "i", { class: "dot", style: `background: ${colourOf(label)}` });
    typeset(line, text);
    if (isWorst) add(line, "span", { class: "badge" }, "worst");
  }
  if (outliers) {
    const line = add(sums, "p");
    add(line, "i", { class: "cross" });
    typeset(line, `**${outliers}**\u2002set aside`);
  }
}

function addPseudocode(column, { lines, current }) {
  const list = add(column, "ol", { class: "pseudocode", "aria-label": "Pseudocode" });
  lines.forEach(([depth, text], index) => {
    const line = typeset(add(list, "li", { style: `--depth: ${depth}` }), text);
    if (index === current) line.ariaCurrent = "step";
  });
}
