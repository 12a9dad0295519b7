// What the colours and signs mean, and a list of all the clusters.

import { element, withCommas } from "../elements.js";
import { clusterTitle } from "./partition.js";
import { clusterColour } from "./scene.js";

export function swatch(look, colour) {
  const made = element("span", `tv-swatch tv-${look}`);
  if (colour) made.style.color = colour;
  return made;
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
        text: clusterTitle(picture, label),
        look: "point",
        colour: clusterColour(picture, label),
      });
    }
  }
  for (const look of ["outlier", "snip", "link", "highlighted", "forced_out", "forced_in"]) {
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

export function legendItem({ text, look, colour, ramp }) {
  if (look) return element("span", "", swatch(look, colour), text);
  if (!ramp) return element("strong", "", text);
  const bar = element("span", "tv-ramp");
  bar.style.background = `linear-gradient(to right, ${ramp.colours.join(", ")})`;
  return element("span", "", ramp.low, bar, ramp.high);
}

/** Folds out to a button for each cluster, for when the picture has no room to label them all. */
export class ClusterList {
  constructor(select) {
    this.select = select;
    this.title = element("summary", "");
    this.buttons = element("div", "");
    this.root = element("details", "tv-clusters", this.title, this.buttons);
    this.root.ontoggle = () => this.fill();
  }

  update(picture, isNeeded) {
    this.picture = picture;
    this.root.hidden = !(isNeeded || this.root.open) || !picture.colours.length;
    this.title.textContent = `All clusters (${withCommas(picture.colours.length)})`;
    this.fill();
  }

  fill() {
    const { picture } = this;
    this.buttons.replaceChildren();
    for (const label of this.root.open ? picture.colours.keys() : []) {
      const dot = picture.column ? "" : swatch("point", clusterColour(picture, label));
      const text = picture.clusterNames[label] ? clusterTitle(picture, label) : String(label);
      const button = element("button", "", dot, text);
      const onclick = ({ shiftKey }) => this.select(label, shiftKey);
      this.buttons.append(Object.assign(button, { title: "Select this cluster", onclick }));
    }
  }
}
