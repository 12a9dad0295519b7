// The HTML round the plot: buttons, legend, notes and tooltip. Text only ever enters as text.

import { nameOf, shortNumber } from "./lettering.js";
import { has, members, textAt } from "./packets.js";
import { OUTLIER, clusterColour, vertexColour } from "./scene.js";

const ICONS = {
  zoom: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M7.5 7.5h5v5h-5z",
  turn: "M16.5 10a6.5 6.5 0 1 1-2.2-4.9M14.8 1.8v3.7h-3.7",
  pan: "M10 2v16M2 10h16M7.7 4.3 10 2l2.3 2.3M7.7 15.7 10 18l2.3-2.3M4.3 7.7 2 10l2.3 2.3M15.7 7.7 18 10l-2.3 2.3",
  lasso:
    "M6 12.4C3.9 11.5 2.5 9.9 2.5 8c0-2.8 3.4-5 7.5-5s7.5 2.2 7.5 5-3.4 5-7.5 5M8 13.2a1.6 1.6 0 1 1-3.2 0 1.6 1.6 0 0 1 3.2 0M6.4 14.8c0 1.5-.6 2.4-1.9 3",
  in: "M10 4v12M4 10h12",
  out: "M4 10h12",
  reset: "M3 9.5 10 3l7 6.5M5 8v9h10V8",
  save: "M10 3v10M6 9.5l4 4 4-4M4 17h12",
};

const BUTTONS = [
  [
    ["zoom", "Zoom", "Drag a box to zoom in. Double-click to see everything."],
    ["turn", "Turn", "Drag to turn the picture."],
    ["pan", "Pan", "Drag to move the picture."],
    ["lasso", "Lasso", "Draw round points to select them. Hold Shift to add more."],
  ],
  [
    ["in", "", "Zoom in"],
    ["out", "", "Zoom out"],
    ["reset", "", "Show everything"],
  ],
  [
    ["png", "PNG", "Download this view as a PNG image."],
    ["svg", "SVG", "Download this view as SVG vectors."],
  ],
];

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function icon(path) {
  const [svg, stroke] = ["svg", "path"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  );
  svg.setAttribute("viewBox", "0 0 20 20");
  stroke.setAttribute("d", path);
  svg.append(stroke);
  return svg;
}

function swatch(look, colour) {
  const made = element("span", `tv-swatch tv-${look}`);
  if (colour) made.style.color = colour;
  return made;
}

const counted = (number) => number.toLocaleString("en");

export class Chrome {
  /** `press` is called with the name of a button's action. */
  constructor(press) {
    this.buttons = {};
    const button = ([action, label, help]) => {
      const made = element("button", "", icon(ICONS[action] ?? ICONS.save));
      if (label) made.append(element("span", "", label));
      made.dataset.action = action;
      const onclick = () => press(action);
      return (this.buttons[action] = Object.assign(made, {
        title: help,
        ariaLabel: label || help,
        onclick,
      }));
    };
    const groups = BUTTONS.map((group) => element("div", "tv-group", ...group.map(button)));
    this.selection = Object.assign(element("button", "tv-selection"), {
      title: "Clear the selection",
      onclick: () => press("clear"),
    });
    this.plot = Object.assign(element("div", "tv-plot"), { role: "img" });
    this.banner = element("div", "tv-banner");
    this.tooltip = Object.assign(element("div", "tv-tooltip"), { hidden: true });
    this.stage = element("div", "tv-stage", this.plot, this.banner, this.tooltip);
    this.legend = element("div", "tv-legend");
    this.note = element("div", "tv-note");
    const toolbar = element("div", "tv-toolbar", ...groups.toSpliced(-1, 0, this.selection));
    this.root = element("div", "tree-view", toolbar, this.stage, this.legend, this.note);
  }

  update(picture, viewport, scene, tool) {
    const { root, buttons } = this;
    const nSelected = members(picture.sets.selected).length;
    for (const [name, colour] of Object.entries(picture.theme.inks))
      root.style.setProperty(`--${name}`, colour);
    root.classList.toggle("tv-dimmed", Boolean(picture.dimmed));
    root.classList.toggle("tv-solid", viewport.isSolid);
    this.banner.textContent = picture.dimmed;
    this.selection.textContent = nSelected ? `${counted(nSelected)} selected ✕` : "";
    this.legend.replaceChildren(...legendEntries(picture, scene).map(legendItem));
    this.note.textContent = [reductionNote(scene, !viewport.isSolid), picture.note]
      .join(" ")
      .trim();
    this.plot.ariaLabel =
      `${counted(picture.labels.length)} points in ${counted(picture.colours.length)} clusters, ` +
      `with ${counted(scene.nOutliers)} outliers`;

    buttons.turn.hidden = !viewport.isSolid;
    buttons.zoom.hidden = buttons.lasso.hidden = viewport.isSolid;
    for (const name of ["zoom", "turn", "pan", "lasso"]) buttons[name].ariaPressed = name === tool;
    // WebGL's 3-D has no vectors to give.
    buttons.svg.hidden = viewport.isSolid;
    Object.assign(root.dataset, {
      clusters: picture.colours.length,
      outliers: scene.nOutliers,
      selected: nSelected,
      drawn: scene.nDrawn,
    });
  }

  showTooltip(picture, vertex, [x, y]) {
    const { tooltip, stage } = this;
    const look = picture.labels[vertex] === OUTLIER ? "outlier" : "point";
    tooltip.replaceChildren(
      element("strong", "", nameOf(picture, vertex)),
      ...facts(picture, vertex).map((fact) => element("div", "", fact)),
    );
    tooltip.children[picture.column ? 2 : 1].prepend(swatch(look, vertexColour(picture, vertex)));
    tooltip.hidden = false;
    const place = (at, size, room) => Math.max(at + 14 + size > room ? at - 14 - size : at + 14, 0);
    tooltip.style.left = `${place(x, tooltip.offsetWidth, stage.clientWidth)}px`;
    tooltip.style.top = `${place(y, tooltip.offsetHeight, stage.clientHeight)}px`;
  }

  hideTooltip() {
    this.tooltip.hidden = true;
  }
}

function facts({ labels, column, sets, theme, highlightName }, vertex) {
  const label = labels[vertex];
  const lines = [label >= 0 ? `cluster ${label}` : label === OUTLIER ? "outlier" : "in no cluster"];
  if (column) {
    const number = column.numbers?.[vertex];
    const value = column.texts
      ? textAt(column.texts, vertex)
      : Number.isNaN(number)
        ? ""
        : shortNumber(number, 10);
    lines.push(`${column.title}: ${value || "missing"}`);
  }
  if (has(sets.highlighted, vertex)) lines.push(highlightName);
  for (const mark of ["forced_out", "forced_in"]) {
    if (has(sets[mark], vertex)) lines.push(theme.looks[mark].name);
  }
  return lines;
}

/** Each entry has a `text`, and a `look` with perhaps a `colour`, or a `ramp`, or neither. */
export function legendEntries(picture, scene) {
  const { column, colours, style, theme, isNamed } = picture;
  const entries = [];
  if (column) {
    entries.push({ text: column.title });
    const { ramp } = column;
    if (ramp)
      entries.push({ text: "", ramp: { ...ramp, colours: column.colours.slice(0, ramp.steps) } });
    column.names.forEach(
      (text, shade) => text && entries.push({ text, look: "point", colour: column.colours[shade] }),
    );
  } else if (isNamed && colours.length <= style.palette.length) {
    for (const label of colours.keys()) {
      entries.push({
        text: `cluster ${label}`,
        look: "point",
        colour: clusterColour(picture, label),
      });
    }
  }
  for (const look of ["outlier", "snip", "highlighted", "forced_out", "forced_in"]) {
    const layer = scene.layers.find((layer) => layer.look === look);
    const colour = look === "highlighted" ? theme.looks[look].marker.color : undefined;
    if (layer) entries.push({ text: layer.name ?? theme.looks[look].name, look, colour });
  }
  if (
    isNamed &&
    scene.layers.some(({ look }) => look === "cut") &&
    !entries.some(({ look }) => look === "snip")
  ) {
    entries.push({ text: theme.looks.cut.name, look: "cut" });
  }
  return entries;
}

function legendItem({ text, look, colour, ramp }) {
  if (look) return element("span", "", swatch(look, colour), text);
  if (!ramp) return element("strong", "", text);
  const bar = element("span", "tv-ramp");
  bar.style.background = `linear-gradient(to right, ${ramp.colours.join(", ")})`;
  return element("span", "", ramp.low, bar, ramp.high);
}

export function reductionNote({ nDrawn, nInView, hasAllOutliers, hasAllEdges }, canZoom) {
  const edges = hasAllEdges ? "" : " The shortest edges are left out.";
  if (nDrawn >= nInView) return edges.trim();
  const kept = hasAllOutliers ? "every cluster, cut and outlier" : "every cluster and cut";
  const advice = canZoom ? " Zoom in for the rest." : "";
  return `A reduced picture: ${counted(nDrawn)} of ${counted(nInView)} points, with ${kept}.${edges}${advice}`;
}
