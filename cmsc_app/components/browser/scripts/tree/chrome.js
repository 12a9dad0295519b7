// The HTML round the plot: buttons, legend, notes and tooltip. Text only ever enters as text.

import { element, withCommas } from "../elements.js";
import { members } from "../packets.js";
import { Canvas } from "./canvas.js";
import { ClusterList, legendEntries, legendItem } from "./legend.js";
import { tooltipLines } from "./tooltip.js";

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

function icon(path) {
  const [svg, stroke] = ["svg", "path"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  );
  svg.setAttribute("viewBox", "0 0 20 20");
  stroke.setAttribute("d", path);
  svg.append(stroke);
  return svg;
}

export class Chrome {
  /** `press` is called with the name of a button's action, `selectCluster` with a label. */
  constructor(press, selectCluster) {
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
    this.canvas = new Canvas(selectCluster);
    this.banner = element("div", "tv-banner");
    this.tooltip = Object.assign(element("div", "tv-tooltip"), { hidden: true });
    this.layers = element("div", "tv-layers", this.plot, this.canvas.root);
    this.stage = element("div", "tv-stage", this.layers, this.banner, this.tooltip);
    this.legend = element("div", "tv-legend");
    this.clusters = new ClusterList(selectCluster);
    this.note = element("div", "tv-note");
    const toolbar = element("div", "tv-toolbar", ...groups.toSpliced(-1, 0, this.selection));
    const below = [this.legend, this.clusters.root, this.note];
    this.root = element("div", "tree-view", toolbar, this.stage, ...below);
  }

  /** Fades the picture under a text. One that is out of date also loses its colours. */
  dim(text, isOutOfDate) {
    this.root.classList.toggle("tv-dimmed", Boolean(text));
    this.root.toggleAttribute("data-coming", isOutOfDate);
    this.banner.textContent = text;
  }

  update(picture, viewport, scene, tool, labelsAllClusters) {
    const { root, buttons } = this;
    const nSelected = members(picture.sets.selected).length;
    for (const [name, colour] of Object.entries(picture.theme.inks))
      root.style.setProperty(`--${name}`, colour);
    root.classList.toggle("tv-3d", viewport.is3d);
    this.clusters.update(picture, !labelsAllClusters);
    this.selection.textContent = nSelected ? `${withCommas(nSelected)} selected ✕` : "";
    this.legend.replaceChildren(...legendEntries(picture, scene).map(legendItem));
    this.note.textContent = [reductionNote(scene, !viewport.is3d), picture.note].join(" ").trim();
    this.plot.ariaLabel =
      `${withCommas(picture.labels.length)} points in ${withCommas(picture.colours.length)} clusters, ` +
      `with ${withCommas(scene.nOutliers)} outliers`;

    this.canvas.root.hidden = viewport.is3d;
    buttons.turn.hidden = !viewport.is3d;
    buttons.zoom.hidden = buttons.lasso.hidden = viewport.is3d;
    for (const name of ["zoom", "turn", "pan", "lasso"]) buttons[name].ariaPressed = name === tool;
    // WebGL's 3-D has no vectors to give.
    buttons.svg.hidden = viewport.is3d;
    Object.assign(root.dataset, {
      clusters: picture.colours.length,
      outliers: scene.nOutliers,
      selected: nSelected,
      drawn: scene.nDrawn,
    });
  }

  showTooltip(picture, vertex, [x, y]) {
    const { tooltip, stage } = this;
    tooltip.replaceChildren(...tooltipLines(picture, vertex));
    tooltip.hidden = false;
    const place = (at, size, room) => Math.max(at + 14 + size > room ? at - 14 - size : at + 14, 0);
    tooltip.style.left = `${place(x, tooltip.offsetWidth, stage.clientWidth)}px`;
    tooltip.style.top = `${place(y, tooltip.offsetHeight, stage.clientHeight)}px`;
  }

  hideTooltip() {
    this.tooltip.hidden = true;
  }
}

export function reductionNote(scene, canZoom) {
  const { nDrawn, nInView, hasAllOutliers, hasAllEdges, hasAllLinks } = scene;
  const edges =
    (hasAllEdges ? "" : " The shortest edges are left out.") +
    (hasAllLinks ? "" : " Of the network's other edges, only the strongest are drawn.");
  if (nDrawn >= nInView) return edges.trim();
  const kept = hasAllOutliers ? "every cluster, cut and outlier" : "every cluster and cut";
  const advice = canZoom ? " Zoom in for the rest." : "";
  return `A reduced picture: ${withCommas(nDrawn)} of ${withCommas(nInView)} points, with ${kept}.${edges}${advice}`;
}
