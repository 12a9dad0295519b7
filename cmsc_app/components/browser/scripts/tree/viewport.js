// The part of the data that is on screen, and how large it is there.

import { narrowing } from "./geography.js";

const PADDING_PX = 16;
const NAMED_PADDING_PX = 42;
const BOX_PX = 420; // Roughly the longest side of the 3-D box.
const FLATTEST_BOX = 0.3;

/** The positions in the data's own units, and the range of each axis. Worked out once a part. */
export function positions(points) {
  if (!points.axes) {
    points.axes = points.steps.map((steps, axis) => {
      const [middle, unit] = [points.middle[axis], points.unit[axis]];
      return new Float64Array(steps).map((step) => middle + step * unit);
    });
    points.extent = points.axes.map(rangeOf);
  }
  return points;
}

function rangeOf(values) {
  let [low, high] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    if (values[index] < low) low = values[index];
    if (values[index] > high) high = values[index];
  }
  return [low, high];
}

function boxSides(extent, equalAspect) {
  const spans = extent.map(([low, high]) => (equalAspect && high - low) || 0);
  const longest = Math.max(...spans);
  return spans.map((span) => BOX_PX * (longest ? Math.max(span / longest, FLATTEST_BOX) : 1));
}

export class Viewport {
  /** `zoom` holds the ranges that the visitor chose, or is null for the whole picture. */
  constructor(points, width, height, zoom, isNamed) {
    const { axes, extent, titles, equalAspect, isGeographic } = positions(points);
    this.axes = axes;
    this.is3d = axes.length === 3;
    this.isGeographic = isGeographic;
    // How long a unit across is drawn, against a unit up.
    this.aspect = isGeographic ? narrowing(extent[1]) : 1;
    this.width = width;
    this.height = height;
    const hasAxes = titles.length > 0 && !this.is3d;
    this.margin = { l: hasAxes ? 52 : 0, r: 0, t: 0, b: hasAxes ? 42 : 0, autoexpand: false };
    this.pixels = this.is3d
      ? boxSides(extent, equalAspect)
      : [width - this.margin.l, height - this.margin.b];

    const padding = zoom ? 0 : isNamed ? NAMED_PADDING_PX : PADDING_PX;
    const wanted = zoom ?? extent;
    let steps = wanted.map(([low, high], axis) => {
      return (high - low) / Math.max(this.pixels[axis] - 2 * padding, 1);
    });
    if (equalAspect) {
      const step = Math.max(steps[0] * this.aspect, ...steps.slice(1));
      steps = steps.map((_, axis) => (axis === 0 ? step / this.aspect : step));
    }
    this.unitsPerPixel = steps.map((step, axis) => {
      return step || Math.max(Math.abs(wanted[axis][0]), 1) / this.pixels[axis];
    });
    this.ranges = wanted.map(([low, high], axis) => {
      const half = (this.unitsPerPixel[axis] * this.pixels[axis]) / 2;
      return [(low + high) / 2 - half, (low + high) / 2 + half];
    });
    this.isWhole = !zoom;
  }

  /** Pixels from the low end of an axis. */
  along(axis, vertex) {
    return (this.axes[axis][vertex] - this.ranges[axis][0]) / this.unitsPerPixel[axis];
  }

  shows(vertex) {
    return this.isWhole || this.meets(vertex, vertex);
  }

  /** Whether the box round two vertices reaches into view. */
  meets(u, v) {
    for (let axis = 0; axis < this.axes.length; axis++) {
      const a = this.axes[axis][u];
      const b = this.axes[axis][v];
      const range = this.ranges[axis];
      if (Math.max(a, b) < range[0] || Math.min(a, b) > range[1]) return false;
    }
    return true;
  }

  /** Whether the short way between two places is round the back of the globe. */
  wraps(u, v) {
    return this.isGeographic && Math.abs(this.axes[0][u] - this.axes[0][v]) > 180;
  }

  pixelsBetween(u, v) {
    let squares = 0;
    for (let axis = 0; axis < this.axes.length; axis++) {
      const gap = (this.axes[axis][u] - this.axes[axis][v]) / this.unitsPerPixel[axis];
      squares += gap * gap;
    }
    return Math.sqrt(squares);
  }

  /** The ranges after zooming in by a factor, about the middle. */
  zoomed(factor) {
    return this.ranges.map(([low, high]) => {
      const half = (high - low) / 2 / factor;
      return [(low + high) / 2 - half, (low + high) / 2 + half];
    });
  }
}
