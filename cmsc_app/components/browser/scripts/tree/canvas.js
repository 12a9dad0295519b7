// Paints a flat scene over plotly's axes. Plotly takes ten times as long, and more without a GPU.

import { element } from "../elements.js";
import { penFor } from "./figure.js";
import { FADED } from "./scene.js";

// Plotly's symbols, each by a quarter of its outline, in radii.
const OUTLINES = {
  x: turnedFourWays([0, 0.57], [0.57, 1.13], [1.13, 0.57]),
  diamond: turnedFourWays([0, 1.3]),
  square: turnedFourWays([1, 1]),
};

function turnedFourWays(...corners) {
  const half = [...corners, ...corners.map(([x, y]) => [y, -x])];
  return [...half, ...half.map(([x, y]) => [-x, -y])];
}

export class Canvas {
  /** `selectCluster` is called with a label, and whether to add to the selection. */
  constructor(selectCluster) {
    this.selectCluster = selectCluster;
    this.canvas = element("canvas", "");
    this.texts = element("div", "");
    this.root = element("div", "tv-canvas", this.canvas, this.texts);
    // This keeps it off the GPU, where thousands of small shapes gain nothing.
    this.context = this.canvas.getContext("2d", { willReadFrequently: true });
  }

  /** `ranges` differ from the viewport's while the visitor is panning or zooming. */
  paint({ picture, viewport, scene, pointSize, annotations }, ranges = viewport.ranges) {
    const { context } = this;
    const [width, height] = viewport.pixels;
    this.resize(viewport);
    const [[left, right], [bottom, top]] = ranges;
    const [perX, perY] = [width / (right - left), height / (top - bottom)];
    const [across, up] = [(x) => (x - left) * perX, (y) => (top - y) * perY];
    const [xs, ys] = viewport.axes;

    context.clearRect(0, 0, width, height);
    scene.layers.forEach((layer, index) => {
      const { marker, line, opacity } = penFor(layer, picture, viewport, pointSize);
      const ends = layer.ends ?? picture.edges.ends;
      const draw = line ? liner(context, line) : stamper(context, marker);
      context.globalAlpha = opacity;
      for (const vertex of layer.vertices ?? []) draw(across(xs[vertex]), up(ys[vertex]));
      for (const edge of layer.edges ?? []) {
        const [u, v] = [ends[2 * edge], ends[2 * edge + 1]];
        if (line) draw(across(xs[u]), up(ys[u]), across(xs[v]), up(ys[v]));
        else draw(across((xs[u] + xs[v]) / 2), up((ys[u] + ys[v]) / 2));
      }
      if (layer.isFaded && !scene.layers[index + 1]?.isFaded) fade(context, width, height);
    });
    this.texts.replaceChildren(...annotations.map((text) => this.written(text, across, up)));
  }

  resize({ pixels, margin }) {
    const { canvas, root, context } = this;
    const [width, height] = pixels.map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const [left, wide, high] = [margin.l, ...pixels].map((length) => `${length}px`);
    Object.assign(root.style, { left, width: wide, height: high });
  }

  /** One of plotly's annotations, as HTML. */
  written(annotation, across, up) {
    const { x, y, xshift, yshift, text, font = {}, bgcolor, bordercolor, borderwidth } = annotation;
    const made = element(annotation.captureevents ? "button" : "span", "annotation", text);
    Object.assign(made.style, {
      left: `${across(x) + xshift}px`,
      top: `${up(y) - yshift}px`,
      color: font.color,
      fontSize: `${font.size ?? 13}px`,
      fontWeight: font.weight,
      background: bgcolor,
      border: bordercolor && `${borderwidth}px solid ${bordercolor}`,
      opacity: annotation.opacity,
    });
    made.classList.toggle("tv-haloed", Boolean(font.shadow));
    if (annotation.captureevents) {
      made.title = "Select this cluster";
      made.onclick = ({ shiftKey }) => this.selectCluster(Number(annotation.name), shiftKey);
    }
    return made;
  }
}

// Each shape is painted by itself, which is much quicker than one path of them all.

function liner(context, { color, width, dash }) {
  Object.assign(context, { strokeStyle: color, lineWidth: width });
  context.setLineDash(dash ? [3, 3] : []);
  return (x, y, toX, toY) => {
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(toX, toY);
    context.stroke();
  };
}

function stamper(context, { symbol, size, color, line }) {
  const [shape, isOpen] = symbol.split("-");
  const [outline, radius] = [OUTLINES[shape], size / 2];
  Object.assign(context, { fillStyle: color, strokeStyle: line.color, lineWidth: line.width });
  context.setLineDash([]);
  return (x, y) => {
    context.beginPath();
    if (outline) {
      for (const [right, down] of outline) context.lineTo(x + right * radius, y + down * radius);
      context.closePath();
    } else {
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    if (!isOpen) context.fill();
    if (line.width) context.stroke();
  };
}

/** All at once, since faint points would add up where they overlap. */
function fade(context, width, height) {
  context.save();
  context.globalCompositeOperation = "destination-out";
  Object.assign(context, { globalAlpha: 1 - FADED, fillStyle: "black" });
  context.fillRect(0, 0, width, height);
  context.restore();
}
