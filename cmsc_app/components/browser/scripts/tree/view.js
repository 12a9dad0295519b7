// One tree view on the page: it paints the newest picture and answers the visitor.

import { encoded, has, members, setWhere } from "../packets.js";
import { question } from "../sliders/question.js";
import { Chrome } from "./chrome.js";
import { download } from "./download.js";
import { layout, traces } from "./figure.js";
import { Gestures } from "./gestures.js";
import { lettering, lightness, namedPointSize } from "./lettering.js";
import { decoded, partitionFor } from "./partition.js";
import { backdrop } from "./reduction.js";
import { compose } from "./scene.js";
import { Viewport } from "./viewport.js";

const SETTLE_MS = 80;
const ZOOM_STEP = 1.6;
const TALLEST_SHAPE = 1.05; // Height over width.
// In a low window the plot gives way, so that it stays on screen with the controls above it.
const CONTROLS_PX = 320;
const LOWEST_PX = 360;
const FIRST_CAMERA = { eye: { x: 1.1, y: -1.35, z: 0.65 }, center: { x: 0, y: 0, z: -0.17 } };
const CONFIG = { displayModeBar: false, scrollZoom: true, doubleClick: false, showTips: false };

// How the visitor left each view, by its key. It outlives the view, for a return to the page.
const viewStates = new Map();
let webGL;

function hasWebGL() {
  return (webGL ??= Boolean(document.createElement("canvas").getContext("webgl")));
}

export class View {
  constructor(Plotly, parent, key) {
    this.Plotly = Plotly;
    this.key = key;
    this.chrome = new Chrome(
      (action) => this.press(action),
      (label, adds) => this.selectCluster(label, adds),
    );
    this.plot = this.chrome.plot;
    // For tests and benchmarks: `paints` counts repaints, and `view.locate` finds a vertex.
    this.root = Object.assign(this.chrome.root, { view: this });
    Object.assign(this.root.dataset, { testid: "tree-view", key, paints: 0 });
    parent.append(this.root);
    this.gestures = new Gestures(this);
    this.resizing = new ResizeObserver(() => {
      if (this.root.clientWidth !== this.viewport?.width) this.paintSoon();
    });
    this.resizing.observe(this.root);
    this.unwatch = question.watch(() => this.message?.follows && this.follow());
  }

  /** `message` has its parts in place. `send` takes an event's name and value to the server. */
  show(message, send) {
    const { style, coded, needs } = message;
    const paper = getComputedStyle(this.root).getPropertyValue("--st-background-color") || "white";
    this.message = {
      ...drawable(message),
      theme: themeOn(paper, style),
      isNamed: coded.length <= style.mostNamed,
    };
    this.send = send;
    if (viewStates.get(this.key)?.points !== needs.points) {
      // On a touch screen a drag scrolls the page until a tool is chosen.
      const is3d = this.message.points.steps.length === 3;
      const tool = !matchMedia("(pointer: coarse)").matches && (is3d ? "turn" : "zoom");
      viewStates.set(this.key, { points: needs.points, tool, zoom: null, camera: FIRST_CAMERA });
    }
    this.state = viewStates.get(this.key);
    this.source = null;
    this.paint();
  }

  /** Once a frame at most, so that a held key cannot queue up pictures. */
  follow() {
    const { source, dimmed } = partitionFor(this.message);
    if (!source || source === this.source) return this.chrome.dim(dimmed, !source);
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.paint());
  }

  close() {
    this.message = null;
    this.unwatch();
    this.resizing.disconnect();
    this.Plotly.purge(this.plot);
  }

  paintSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.paint(), SETTLE_MS);
  }

  /** Pictures that arrive during a repaint are skipped, but for the newest. */
  async paint() {
    this.isStale = true;
    if (this.isPainting) return;
    this.isPainting = true;
    try {
      while (this.isStale && this.message && this.root.clientWidth > 0) {
        this.isStale = false;
        await this.paintOnce();
        this.root.dataset.paints++;
      }
    } finally {
      this.isPainting = false;
    }
  }

  async paintOnce() {
    const { message, state } = this;
    const { source, dimmed } = partitionFor(message);
    this.chrome.dim(dimmed, !source);
    this.source = source ?? this.source ?? message;
    const picture = { ...message, ...decoded(this.source) };

    const width = this.root.clientWidth;
    const room = Math.max(LOWEST_PX, window.innerHeight - CONTROLS_PX);
    const height = Math.round(Math.min(picture.height, TALLEST_SHAPE * width, room));
    const viewport = new Viewport(picture.points, width, height, state.zoom, picture.isNamed);
    const frame = [picture.needs, viewport.ranges, width, height];
    const { labels, sides, colours, clusterNames, sets, theme, showEdges, highlightName } = picture;
    const content = [labels, sides, colours, clusterNames, sets, showEdges, highlightName];
    const drawn = { frame, content, inks: theme.inks, tool: state.tool, camera: state.camera };
    this.picture = picture;
    // The server's reply mostly confirms what was solved ahead.
    if (isSame(drawn, this.drawn) && !this.needsNewPlot) return;

    const budget = picture.style.mostDrawn;
    const before = this.drawn ?? {};
    const hasMoved = !isSame(frame, before.frame);
    if (hasMoved) this.backdrop = backdrop(viewport, picture, budget);
    const scene = compose(picture, viewport, this.backdrop, budget);
    const pointSize = picture.isNamed ? namedPointSize(picture, viewport) : this.backdrop.pointSize;
    const { annotations, isComplete } = lettering(picture, viewport, scene, pointSize);
    Object.assign(this, { drawn, viewport, scene, pointSize, annotations });

    this.chrome.update(picture, viewport, scene, state.tool, isComplete);
    this.chrome.hideTooltip();
    if (!viewport.is3d) this.chrome.canvas.paint(this);
    const keepsAxes = isSame({ ...before, content }, drawn) && !this.needsNewPlot;
    if (viewport.is3d || !keepsAxes) await this.replot();
  }

  /** Plotly draws all of a 3-D picture, and the axes of a flat one. */
  async replot() {
    const { picture, viewport, state, plot } = this;
    if (this.needsNewPlot) this.Plotly.purge(plot);
    this.needsNewPlot = false;
    const isFirst = !plot.on;
    const axes = () => ({ data: [], layout: layout(picture, viewport, [], state) });
    await this.Plotly.react(plot, {
      ...(viewport.is3d ? this.figure() : axes()),
      config: { ...picture.style.config, ...CONFIG },
    });
    if (isFirst) this.gestures.listenToPlot();
  }

  figure() {
    const { picture, viewport, annotations, state } = this;
    return { data: traces(this), layout: layout(picture, viewport, annotations, state) };
  }

  /** Where a vertex of a flat picture is, in pixels from the window's top left corner. */
  locate(vertex) {
    const { left, top } = this.plot.getBoundingClientRect();
    const { viewport } = this;
    return [
      left + viewport.margin.l + viewport.along(0, vertex),
      top + viewport.pixels[1] - viewport.along(1, vertex),
    ];
  }

  /** Plotly has already moved the axes. Choosing what to draw there waits for the wheel to stop. */
  zoomTo(ranges) {
    this.state.zoom = ranges;
    this.chrome.canvas.paint(this, ranges);
    this.drawn = null;
    this.paintSoon();
  }

  press(action) {
    const { state, viewport } = this;
    const factor = { in: ZOOM_STEP, out: 1 / ZOOM_STEP }[action];
    if (action === "png" || action === "svg") return this.download(action);
    if (action === "clear") return this.select(() => false);
    if (action === "reset") {
      Object.assign(state, { zoom: null, camera: FIRST_CAMERA });
    } else if (factor && viewport.is3d) {
      const { x, y, z } = state.camera.eye;
      state.camera = { ...state.camera, eye: { x: x / factor, y: y / factor, z: z / factor } };
    } else if (factor) {
      state.zoom = viewport.zoomed(factor);
    } else {
      state.tool = state.tool !== action && action;
    }
    return this.paint();
  }

  /** A click selects a vertex, or lets go of it. */
  toggle(clicked, adds) {
    if (clicked === undefined) return;
    const { selected } = this.message.sets;
    const letsGo = has(selected, clicked) && (adds || members(selected).length === 1);
    this.select((vertex) => (vertex === clicked ? !letsGo : adds && has(selected, vertex)));
  }

  selectCluster(label, adds) {
    const { labels } = this.picture;
    this.select((vertex) => labels[vertex] === label, adds);
  }

  select(isChosen, adds = false) {
    const { sets, coded, needs } = this.message;
    const before = adds ? sets.selected : null;
    const selected = setWhere(coded.length, (vertex) => has(before, vertex) || isChosen(vertex));
    this.message.sets = { ...sets, selected };
    this.send("select", { tree: needs.edges, bits: encoded(selected) });
    this.paintSoon();
  }

  async download(format) {
    const button = this.chrome.buttons[format];
    button.disabled = true;
    await new Promise((resume) => setTimeout(resume, SETTLE_MS)); // So that it shows as busy.
    try {
      await download(this.Plotly, format, this.figure(), this.picture, this.scene);
    } finally {
      button.disabled = false;
    }
  }
}

/** The light or the dark theme, with the page's own colour for its paper. */
function themeOn(paper, { themes }) {
  const theme = themes[lightness(paper) < 0.5 ? "dark" : "light"];
  return JSON.parse(JSON.stringify(theme), (_, value) =>
    value === theme.inks.paper ? paper : value,
  );
}

/** Plotly cannot draw in three dimensions without WebGL. */
function drawable(message) {
  const { points } = message;
  if (points.steps.length < 3 || hasWebGL()) return message;
  points.flat ??= { ...points, steps: points.steps.slice(0, 2), titles: points.titles.slice(0, 2) };
  const note = `This browser has no WebGL, so the third axis is left out. ${message.note}`;
  return { ...message, points: points.flat, note };
}

function isSame(a, b) {
  if (a === b || !(a instanceof Object && b instanceof Object)) return a === b;
  if (ArrayBuffer.isView(a)) return a.length === b.length && a.every((item, at) => item === b[at]);
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isSame(a[key], b[key]));
}
