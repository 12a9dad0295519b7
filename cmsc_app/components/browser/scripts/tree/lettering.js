// The text on the picture: cluster numbers, and the names and similarities of a small tree.

import { has, textAt } from "../packets.js";
import { OUTLIER, isCut } from "./partition.js";
import { typicalLength } from "./reduction.js";
import { clusterColour, vertexColour } from "./scene.js";

const LONGEST_NAME = 14;
const LONGEST_CLUSTER_NAME = 24;
const MOST_MAIN_NODES = 16;
const LETTER_PX = 6.5;
const LINE_PX = 14;
const SIDES = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
];
const AROUND = [...SIDES, ...SIDES.map(([right, above]) => [right + above, above - right])];

export function nameOf({ names }, vertex) {
  return names ? textAt(names, vertex) : String(vertex);
}

export function shortNumber(value, digits = 3) {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain || digits > 3 ? String(rounded) : rounded.toExponential();
}

/** The diameter of a small tree's vertices: room for a name, if the edges are long enough. */
export function namedPointSize({ edges: { ends } }, viewport) {
  const typical = typicalLength(ends, viewport, 0.25);
  return Math.min(Math.max(0.5 * typical, 10), viewport.is3d ? 14 : 30);
}

/** Plotly annotations, and whether they or the legend spell out every cluster. */
export function lettering(picture, viewport, scene, pointSize) {
  const { isNamed, column, colours, clusterNames, style } = picture;
  const page = new Page(viewport);
  const annotations = [];
  if (isNamed) {
    const names = vertexNames(picture, page, pointSize);
    annotations.push(...similarities(picture, page, pointSize), ...names);
    // While each cluster has its own colour, the legend names them, and numbers would only confuse.
    if (!column && colours.length <= style.palette.length) return { annotations, isComplete: true };
  } else {
    keepSignsClear(picture, page, scene.layers);
  }
  const numbers = clusterNumbers(picture, page, scene.clusters, pointSize);
  const isWhole = ({ name, text }) => text === tagText(name, clusterNames[name], Infinity);
  return {
    annotations: [...annotations, ...mainNodes(picture, page, pointSize), ...numbers],
    isComplete:
      numbers.filter(isWhole).length === colours.length &&
      !(viewport.is3d && colours.length > style.palette.length),
  };
}

/** Keeps pieces of text from covering each other. */
class Page {
  constructor(viewport) {
    this.viewport = viewport;
    this.boxes = [];
  }

  /** The annotation's position: midway between two vertices, and shifted by some pixels. */
  at(u, v = u, [xshift, yshift] = [0, 0]) {
    const middle = this.viewport.axes.map((axis, index) => ["xyz"[index], (axis[u] + axis[v]) / 2]);
    return { ...Object.fromEntries(middle), xshift, yshift };
  }

  /** Takes the room if it is free. In 3-D there is no telling. */
  claim(u, v, [right, up], width, height) {
    const [x, y] = [0, 1].map(
      (axis) => (this.viewport.along(axis, u) + this.viewport.along(axis, v)) / 2,
    );
    const box = { x: x + right, y: y + up, width, height };
    const overhangs = [
      [box.x, width],
      [box.y, height],
    ].some(([middle, size], axis) => {
      return middle < size / 2 || middle > this.viewport.pixels[axis] - size / 2;
    });
    const covers = (other) =>
      2 * Math.abs(other.x - box.x) < other.width + width &&
      2 * Math.abs(other.y - box.y) < other.height + height;
    if (!this.viewport.is3d && (overhangs || this.boxes.some(covers))) return false;
    this.boxes.push(box);
    return true;
  }
}

function keepSignsClear({ edges: { ends }, style }, page, layers) {
  const signs = layers.filter(({ look }) => ["snip", "forced_out", "forced_in"].includes(look));
  for (const { vertices, edges } of signs) {
    const pairs =
      vertices?.map((vertex) => [vertex, vertex]) ??
      edges.map((edge) => [ends[2 * edge], ends[2 * edge + 1]]);
    // Among very many signs, the numbers matter more.
    if (pairs.length < style.palette.length * 2)
      for (const [u, v] of pairs) page.claim(u, v, [0, 0], 10, 10);
  }
}

function tagText(label, name, longest = LONGEST_CLUSTER_NAME) {
  return name ? `${label} ${shortened(name, longest)}` : String(label);
}

/** Only these take clicks. A name gives way to the bare number where there is no room for it. */
function clusterNumbers(picture, page, clusters, pointSize) {
  const { style, theme, clusterNames } = picture;
  const isCrowded = clusters.length > 2 * style.palette.length;
  const compact = { font: { ...theme.number.font, size: 10 }, borderpad: 0, borderwidth: 1 };
  const height = isCrowded ? 15 : 22;

  const placed = ({ vertex, label, count }, text) => {
    const width = Math.max(height, LETTER_PX * text.length + (isCrowded ? 6 : 9));
    const [across, up] = [(pointSize + width) / 2 + 1, pointSize / 2 + 12];
    const shifts = AROUND.map(([right, above]) => [right * across, above * up]);
    if (count * pointSize ** 2 >= style.leastUnderNumber) shifts.unshift([0, 0]);
    const shift = shifts.find((shift) => page.claim(vertex, vertex, shift, width, height));
    return (
      shift && {
        ...theme.number,
        ...(isCrowded && compact),
        // A name is left to find its own width.
        ...(text === String(label) && { width: width - (isCrowded ? 4 : 8) }),
        ...page.at(vertex, vertex, shift),
        name: String(label),
        text,
        bordercolor: picture.column ? theme.inks.muted : clusterColour(picture, label),
        captureevents: true,
      }
    );
  };
  return clusters.slice(0, style.mostNumbered).flatMap((cluster) => {
    const { label } = cluster;
    const named = clusterNames[label] && placed(cluster, tagText(label, clusterNames[label]));
    return named || placed(cluster, String(label)) || [];
  });
}

/** The names of a network's best-connected nodes in view, as far as there is room. */
function mainNodes(picture, page, pointSize) {
  const { network, theme, labels } = picture;
  if (!network || picture.isNamed) return [];
  const inView = [...network.mainNodes].filter(
    (vertex) => page.viewport.shows(vertex) && !has(picture.edges.junctions, vertex),
  );
  // Each cluster's best comes first, or one dense cluster would take all the names.
  const seen = new Set();
  const leaders = inView.filter((vertex) => !seen.has(labels[vertex]) && seen.add(labels[vertex]));
  return [...new Set([...leaders, ...inView])].slice(0, MOST_MAIN_NODES).flatMap((vertex) => {
    const text = shortened(nameOf(picture, vertex));
    const width = LETTER_PX * text.length;
    const [across, up] = [(pointSize + width) / 2 + 2, (pointSize + LINE_PX) / 2 + 1];
    const shift = AROUND.map(([right, above]) => [right * across, above * up]).find((shift) =>
      page.claim(vertex, vertex, shift, width, LINE_PX),
    );
    return shift ? { ...theme.node, ...page.at(vertex, vertex, shift), text } : [];
  });
}

function vertexNames(picture, page, pointSize) {
  const { labels, theme } = picture;
  const vertices = [...labels.keys()].filter(
    (vertex) => page.viewport.shows(vertex) && !has(picture.edges.junctions, vertex),
  );
  const fitInside = vertices.every((v) => LETTER_PX * nameOf(picture, v).length + 8 <= pointSize);
  for (const vertex of vertices)
    page.claim(vertex, vertex, [0, 0], 0.8 * pointSize, 0.8 * pointSize);

  const beside = (vertex, text) => {
    const width = LETTER_PX * text.length;
    const hasRing = Object.values(picture.sets).some((bits) => has(bits, vertex));
    const reach = pointSize / 2 + (hasRing ? 8 : 3);
    const [across, up] = [reach + width / 2 + 1, reach + LINE_PX / 2];
    const sides = openSides(picture, page.viewport, vertex);
    const shifts = sides.map(([right, above]) => [right * across, above * up]);
    const shift = shifts.find((shift) => page.claim(vertex, vertex, shift, width, LINE_PX));
    return shift ? [{ ...page.at(vertex, vertex, shift), text }] : [];
  };
  const names = vertices.flatMap((vertex) => {
    const name = shortened(nameOf(picture, vertex));
    if (!fitInside || labels[vertex] === OUTLIER) return beside(vertex, name);
    const color = inkOn(vertexColour(picture, vertex) ?? theme.inks.muted);
    return { ...page.at(vertex), text: name, font: { size: 13, weight: 600, color } };
  });
  return names.map((name) => ({ ...name, showarrow: false }));
}

/** The four sides of a vertex, those furthest from its edges first. */
function openSides({ edges: { ends } }, viewport, vertex) {
  const neighbours = [...ends.keys()]
    .filter((end) => ends[end] === vertex)
    .map((end) => ends[end ^ 1]);
  const blocking = ([right, above]) => {
    const alignments = neighbours.map((other) => {
      const [x, y] = [0, 1].map(
        (axis) => viewport.along(axis, other) - viewport.along(axis, vertex),
      );
      return (x * right + y * above) / (Math.hypot(x, y) || 1);
    });
    return Math.max(0.6, ...alignments);
  };
  return SIDES.toSorted((a, b) => blocking(a) - blocking(b));
}

function similarities(picture, page, pointSize) {
  const { theme } = picture;
  const { ends } = picture.edges;
  if (!picture.similarities || !picture.showEdges || page.viewport.is3d) return [];
  return [...picture.similarities.values].flatMap((similarity, edge) => {
    const [u, v] = [ends[2 * edge], ends[2 * edge + 1]];
    const text = shortNumber(similarity);
    const cut = isCut(picture, u, v);
    const width = LETTER_PX * text.length;
    const hasRoom =
      page.viewport.pixelsBetween(u, v) > pointSize + width + 4 &&
      page.claim(u, v, [0, 0], width, LINE_PX);
    if (!hasRoom && !cut) return [];
    return {
      ...theme.similarity,
      ...(cut && { bordercolor: theme.inks.text, borderwidth: 1.5, font: theme.number.font }),
      ...page.at(u, v),
      text,
    };
  });
}

function shortened(name, longest = LONGEST_NAME) {
  const letters = [...name];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : name;
}

/** From 0 for black to 1 for white, for any CSS colour. */
export function lightness(colour) {
  const pen = (lightness.pen ??= document.createElement("canvas").getContext("2d"));
  pen.fillStyle = colour; // Reading it back gives #rrggbb.
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(pen.fillStyle.slice(at, at + 2), 16));
  return (0.299 * red + 0.587 * green + 0.114 * blue) / 255;
}

function inkOn(colour) {
  return lightness(colour) > 0.52 ? "#10131a" : "#ffffff";
}
