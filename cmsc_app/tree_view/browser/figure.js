// Turns a scene into plotly's traces and layout.

import { lettering, plain } from "./lettering.js";

export function traces(picture, viewport, scene, pointSize, flatType) {
  const { style, theme } = picture;
  const [thinnest, thickest] = style.edgeWidthRange;
  const edgeWidth = Math.min(Math.max(style.edgeWidth * pointSize, thinnest), thickest);

  return scene.layers.map((layer) => {
    const look = (viewport.isSolid ? theme.solidLooks : theme.looks)[layer.look];
    const { name, scale, extra, marker, line, opacity = 1 } = look;
    const trace = {
      type: viewport.isSolid ? "scatter3d" : flatType,
      name: plain(layer.name ?? name),
      meta: layer.look,
      opacity: opacity * (layer.opacity ?? 1),
      // The view has its own tooltip, which cannot take a name for markup.
      hoverinfo: layer.isData ? "none" : "skip",
      showlegend: false,
      ...coordinates(layer, line, picture.edges.ends, viewport.axes),
    };
    const color = layer.colour ?? (line ?? marker).color;
    if (line) {
      const width = scale * edgeWidth + extra;
      return { ...trace, mode: "lines", line: { ...line, color, width, simplify: false } };
    }
    const size = scale * pointSize + extra;
    return {
      ...trace,
      mode: "markers",
      marker: { line: { width: 0 }, ...marker, color, size },
      customdata: layer.isData ? layer.vertices : undefined,
      unselected: { marker: { opacity: 1 } },
    };
  });
}

/** Vertices as points; edges as lines with gaps between them, or else as their midpoints. */
function coordinates({ vertices, edges }, asLines, ends, axes) {
  const along = (values) => {
    if (vertices) return new Float64Array(vertices).map((vertex) => values[vertex]);
    if (!asLines) {
      return new Float64Array(edges).map(
        (edge) => (values[ends[2 * edge]] + values[ends[2 * edge + 1]]) / 2,
      );
    }
    const path = new Float64Array(3 * edges.length).fill(NaN);
    edges.forEach((edge, index) => {
      path[3 * index] = values[ends[2 * edge]];
      path[3 * index + 1] = values[ends[2 * edge + 1]];
    });
    return path;
  };
  return Object.fromEntries(axes.map((values, axis) => ["xyz"[axis], along(values)]));
}

export function layout(picture, viewport, scene, pointSize, { tool, camera }) {
  const { theme, points } = picture;
  const annotations = lettering(picture, viewport, scene, pointSize);
  const [xaxis, yaxis, zaxis] = viewport.ranges.map((range, axis) => ({
    ...theme.axis,
    type: "linear",
    range: [...range],
    visible: points.titles.length > 0,
    showspikes: false,
    title: { ...theme.axis.title, text: plain(points.titles[axis] ?? "") },
  }));
  const page = {
    ...theme.page,
    width: viewport.width,
    height: viewport.height,
    margin: { ...viewport.margin },
    showlegend: false,
  };
  if (!viewport.isSolid) {
    if (points.equalAspect) yaxis.scaleanchor = "x";
    const newselection = { line: { color: theme.inks.text, width: 1.5 } };
    return { ...page, xaxis, yaxis, annotations, dragmode: tool, selections: [], newselection };
  }
  const dragmode = tool && (tool === "pan" ? "pan" : "turntable");
  return {
    ...page,
    scene: {
      xaxis,
      yaxis,
      zaxis,
      annotations,
      dragmode,
      aspectmode: "cube",
      camera: structuredClone(camera),
    },
  };
}

/** A download has no legend in HTML round it, so it needs one of plotly's. */
export function withLegend({ data, layout }, entries, theme) {
  const isSolid = Boolean(layout.scene);
  const samples = entries.map(({ text, look, colour, ramp }) => {
    const { marker, line } = theme.looks[look ?? "point"];
    return {
      ...(isSolid ? { type: "scatter3d", z: [null] } : { type: "scatter" }),
      x: [null],
      y: [null],
      mode: line ? "lines" : "markers",
      line,
      name: plain(text),
      showlegend: !ramp,
      marker: ramp
        ? colourBar(ramp)
        : { ...marker, size: 9, color: colour ?? marker?.color, opacity: look ? 1 : 0 },
    };
  });
  const margin = { ...layout.margin, t: 36, r: 12, autoexpand: true };
  return {
    data: [...data, ...samples],
    layout: {
      ...structuredClone(layout),
      showlegend: true,
      margin,
      height: layout.height + margin.t,
    },
  };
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
