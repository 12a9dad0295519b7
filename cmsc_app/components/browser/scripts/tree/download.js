// Saves the view as an image. The HTML round the plot is not in it, so plotly draws the legend.

import { reductionNote } from "./chrome.js";
import { plain } from "./figure.js";
import { legendEntries } from "./legend.js";

const PNG_SCALE = 2;
const LEGEND_PX = 36;
const NOTE_PX = 26;
const PORTABLE_FONT = "Arial, Helvetica, sans-serif"; // An image cannot reach the page's own font.

export function download(Plotly, format, { data, layout }, picture, scene) {
  const { theme, column, fileName } = picture;
  const note = reductionNote(scene, false);
  const { l, b } = layout.margin;
  const size = { width: layout.width, height: layout.height + LEGEND_PX + NOTE_PX };
  const samples = legendEntries(picture, scene)
    .filter(({ look, ramp }) => look || ramp)
    .map((entry) => sample(entry, theme, Boolean(layout.scene)));
  const page = {
    ...structuredClone(layout),
    ...size,
    margin: { l, r: 12, t: LEGEND_PX, b: b + NOTE_PX },
    font: { ...layout.font, family: PORTABLE_FONT },
    showlegend: true,
    legend: { ...layout.legend, title: { text: plain(column?.title ?? "") } },
    title: { text: note, x: 0.01, y: 0.015, font: theme.axis.tickfont },
  };
  return Plotly.downloadImage(
    { data: [...data, ...samples], layout: page },
    { ...size, format, scale: format === "png" ? PNG_SCALE : 1, filename: fileName },
  );
}

/** A trace without points, which shows only in the legend or as a colour bar. */
function sample({ text, look, colour, ramp }, theme, is3d) {
  const empty = { type: is3d ? "scatter3d" : "scatter", x: [null], y: [null], z: [null] };
  if (ramp) return { ...empty, mode: "markers", showlegend: false, marker: colourBar(ramp) };
  const { marker, line } = (is3d ? theme.looks3d : theme.looks)[look];
  const named = { ...empty, name: plain(text) };
  if (line) return { ...named, mode: "lines", line };
  return { ...named, mode: "markers", marker: { ...marker, color: colour ?? marker.color } };
}

function colourBar({ colours, low, high }) {
  return {
    color: [0],
    cmin: 0,
    cmax: 1,
    colorscale: colours.map((colour, index) => [index / (colours.length - 1), colour]),
    colorbar: { tickvals: [0, 1], ticktext: [low, high], thickness: 10, len: 0.5, outlinewidth: 0 },
  };
}
