// Sorts what is in view into layers: which vertices and edges get which look and colour.

import { has, members } from "../packets.js";
import { OUTLIER, isCut } from "./partition.js";
import { clustersInView, forCount, longestEdges, thinned } from "./reduction.js";

export const FADED = 0.3; // The opacity of what is not selected.

/** Layers from the bottom up, each with a `look` and either `vertices` or `edges`. */
export function compose(picture, viewport, backdrop, budget) {
  const { labels, sets } = picture;
  const visible = (vertices) => vertices.filter((vertex) => viewport.shows(vertex));
  const few = (vertices) => thinned(visible(vertices), viewport, budget).kept;

  const clusters = clustersInView(picture, viewport);
  const allOutliers = [];
  for (let vertex = 0; vertex < labels.length; vertex++) {
    if (labels[vertex] === OUTLIER) allOutliers.push(vertex);
  }
  const outliers = few(allOutliers);
  const isReduced = backdrop.kept.length < backdrop.nInView;
  const sample = isReduced
    ? [...new Set(backdrop.kept.concat(clusters.map(({ vertex }) => vertex)))]
    : backdrop.kept;
  const inliers = sample.filter((vertex) => labels[vertex] !== OUTLIER);

  const chosen = Object.fromEntries(
    Object.entries(sets).map(([look, bits]) => [look, few(members(bits))]),
  );
  const lifted = [...new Set([...chosen.highlighted, ...chosen.selected])];
  const fades = chosen.selected.length > 1 && !picture.isNamed;
  const below = (layer) => ({ ...layer, isFaded: fades });
  const { lines, snips } = edgeLayers(picture, viewport, backdrop);
  const layers = [
    ...lines.map(below),
    ...vertexLayers(picture, inliers.concat(backdrop.context, outliers)).map(below),
    { look: "highlighted", vertices: chosen.highlighted, name: picture.highlightName },
    { look: "selected", vertices: chosen.selected },
    ...vertexLayers(picture, lifted).flatMap((layer) =>
      viewport.is3d ? layer : onHalo(layer, picture),
    ),
    snips,
    { look: "forced_out", vertices: chosen.forced_out },
    { look: "forced_in", vertices: chosen.forced_in },
  ];
  return {
    layers: layers.filter((layer) => (layer.vertices ?? layer.edges).length > 0),
    clusters,
    nInView: backdrop.nInView,
    nDrawn: inliers.length + outliers.length,
    hasAllEdges: backdrop.hasAllEdges || !picture.showEdges,
    hasAllLinks: backdrop.hasAllLinks,
    nOutliers: allOutliers.length,
    hasAllOutliers: outliers.length === visible(allOutliers).length,
  };
}

/** An outlier is the colour of the selection's halo, so on one it takes the paper's colour. */
function onHalo(layer, { sets, style, theme }) {
  if (layer.look !== "outlier" || layer.colour) return layer;
  const where = (isSelected) => layer.vertices.filter((v) => has(sets.selected, v) === isSelected);
  return [
    { ...layer, vertices: where(true), colour: theme.inks.paper },
    { ...layer, vertices: where(false), colour: style.themes.light.inks.text },
  ];
}

export function clusterColour({ style, colours }, label) {
  return style.palette[colours[label] % style.palette.length];
}

/** Undefined leaves a vertex the colour of its look. */
export function vertexColour(picture, vertex) {
  const { column, labels } = picture;
  if (column) return column.colours[column.shades[vertex]];
  return labels[vertex] >= 0 ? clusterColour(picture, labels[vertex]) : undefined;
}

// One trace for each colour is much faster than a colour for each point.
function byColour(items, colourOf) {
  const groups = new Map();
  for (const item of items) {
    const colour = colourOf(item);
    (groups.get(colour) ?? groups.set(colour, []).get(colour)).push(item);
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length); // Rare colours end up on top.
}

function vertexLayers(picture, vertices) {
  const { labels, edges } = picture;
  const lookOf = (v) =>
    labels[v] === OUTLIER ? "outlier" : has(edges.junctions, v) ? "junction" : "point";
  return ["junction", "point", "outlier"].flatMap((look) => {
    const own = vertices.filter((vertex) => lookOf(vertex) === look);
    const opacity = look === "outlier" ? forCount(picture.style.outlierOpacities, own.length) : 1;
    return byColour(own, (vertex) => vertexColour(picture, vertex)).map(([colour, group]) => {
      return { look, colour, vertices: group, opacity, isData: true };
    });
  });
}

function edgeLayers(picture, viewport, backdrop) {
  const { labels, column } = picture;
  const ends = picture.showEdges ? picture.edges.ends : [];
  const [inner, loose] = [[], []];
  for (const edge of picture.showEdges ? backdrop.edges : []) {
    const [a, b] = [labels[ends[2 * edge]], labels[ends[2 * edge + 1]]];
    if (a === b && a !== OUTLIER) inner.push(edge);
    else if (!isCut(picture, ends[2 * edge], ends[2 * edge + 1])) loose.push(edge);
  }
  const cuts = longestEdges(ends, viewport, 0, Infinity, (u, v) => isCut(picture, u, v));
  const opacity = backdrop.edgeOpacity;
  const colourOf = (edge) => (column ? undefined : vertexColour(picture, ends[2 * edge]));
  return {
    lines: [
      { look: "link", ends: picture.network?.ends, ...backdrop.links },
      { look: "loose", edges: loose, opacity },
      ...byColour(inner, colourOf).map(([colour, edges]) => ({
        look: "edge",
        colour,
        edges,
        opacity,
      })),
      { look: "cut", edges: cuts },
    ],
    // A short cut would be lost among the points. A named tree marks it on the edge's label.
    snips: { look: "snip", edges: picture.similarities && !viewport.is3d ? [] : cuts },
  };
}
