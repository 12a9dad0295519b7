// Turns a scene into plotly's traces and layout.

import { scaleBar, ticks } from "./geography.js";
import { FADED } from "./scene.js";

/** Users' text, made safe from plotly's markup. */
export function plain(text) {
  return text.replace(/[&<>$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A layer's `opacity` and its `line` or its `marker`, in plotly's terms. */
export function penFor(layer, { style, theme }, viewport, pointSize) {
  const look = (viewport.is3d ? theme.looks3d : theme.looks)[layer.look];
  const { scale, extra, marker, line } = look;
  const opacity = (look.opacity ?? 1) * (layer.opacity ?? 1);
  const color = layer.colour ?? (line ?? marker).color;
  if (marker) {
    const size = scale * pointSize + extra;
    return { opacity, marker: { line: { width: 0 }, ...marker, color, size } };
  }
  const [thinnest, thickest] = style.edgeWidthRange;
  const edgeWidth = Math.min(Math.max(style.edgeWidth * pointSize, thinnest), thickest);
  return { opacity, line: { ...line, color, width: scale * edgeWidth + extra, simplify: false } };
}

/** For a 3-D picture or a download. On screen, canvas.js paints a flat one. */
export function traces({ picture, viewport, scene, pointSize }) {
  return scene.layers.map((layer) => {
    const pen = penFor(layer, picture, viewport, pointSize);
    return {
      ...pen,
      type: viewport.is3d ? "scatter3d" : "scatter",
      mode: pen.line ? "lines" : "markers",
      opacity: pen.opacity * (layer.isFaded ? FADED : 1),
      // The view has its own tooltip, which cannot take a name for markup.
      hoverinfo: layer.isData ? "none" : "skip",
      showlegend: false,
      customdata: layer.isData ? layer.vertices : undefined,
      ...coordinates(layer, pen.line, layer.ends ?? picture.edges.ends, viewport.axes),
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

export function layout(picture, viewport, texts, { tool, camera }) {
  const annotations = texts.map((text) => ({ ...text, text: plain(text.text) }));
  const { theme, points } = picture;
  const [xaxis, yaxis, zaxis] = viewport.ranges.map((range, axis) => ({
    ...theme.axis,
    type: "linear",
    range: [...range],
    visible: points.titles.length > 0,
    showspikes: false,
    ...(viewport.isGeographic && ticks(viewport, axis)),
    title: {
      ...theme.axis.title,
      text: (viewport.is3d ? titleIn3d : plain)(points.titles[axis] ?? ""),
    },
  }));
  const page = {
    ...theme.page,
    width: viewport.width,
    height: viewport.height,
    margin: { ...viewport.margin },
    showlegend: false,
  };
  if (!viewport.is3d) {
    if (points.equalAspect) {
      Object.assign(yaxis, { scaleanchor: "x", scaleratio: 1 / viewport.aspect });
    }
    if (viewport.isGeographic) {
      const { shape, label } = scaleBar(viewport, theme.inks);
      page.shapes = [shape];
      annotations.push(label);
    }
    const newselection = { line: { color: theme.inks.text, width: 1.5 } };
    return { ...page, xaxis, yaxis, annotations, dragmode: tool, selections: [], newselection };
  }
  const [x, y, z] = viewport.pixels.map((side) => side / Math.max(...viewport.pixels));
  const dragmode = tool && (tool === "pan" ? "pan" : "turntable");
  return {
    ...page,
    scene: {
      xaxis,
      yaxis,
      zaxis,
      annotations,
      dragmode,
      aspectmode: "manual",
      aspectratio: { x, y, z },
      camera: structuredClone(camera),
    },
  };
}

/** WebGL text knows tags but no escapes, so look-alikes stand in for the brackets. */
function titleIn3d(text) {
  return text.replaceAll("<", "‹").replaceAll(">", "›");
}
