// One tree view on the page: it paints the newest picture and answers the visitor.

import { Chrome } from "./chrome.js";
import { download } from "./download.js";
import { layout, traces } from "./figure.js";
import { lightness, namedPointSize } from "./lettering.js";
import { encoded, has, members, setWhere } from "./packets.js";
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

// How the visitor left each view, by its key. It outlives the view, for a return to the page.
const stances = new Map();
let hasWebGL;

export class View {
  constructor(Plotly, parent, key) {
    this.Plotly = Plotly;
    this.key = key;
    this.chrome = new Chrome((action) => this.press(action));
    this.plot = this.chrome.plot;
    // For tests and benchmarks: `paints` counts finished repaints, and `view.locate` finds a vertex.
    this.root = Object.assign(this.chrome.root, { view: this });
    Object.assign(this.root.dataset, { testid: "tree-view", key, paints: 0 });
    parent.append(this.root);
    this.listenToPointer();
    this.resizing = new ResizeObserver(() => {
      if (this.root.clientWidth !== this.viewport?.width) this.paintSoon();
    });
    this.resizing.observe(this.root);
  }

  show(picture, send) {
    const paper = getComputedStyle(this.root).getPropertyValue("--st-background-color") || "white";
    const theme = themeOn(paper, picture.style);
    this.picture = { ...picture, theme, isNamed: picture.labels.length <= picture.style.mostNamed };
    this.send = send;
    if (stances.get(this.key)?.points !== picture.needs.points) {
      // On a touch screen a drag scrolls the page until a tool is chosen.
      const isSolid = picture.points.steps.length === 3;
      const tool = !matchMedia("(pointer: coarse)").matches && (isSolid ? "turn" : "zoom");
      stances.set(this.key, {
        points: picture.needs.points,
        tool,
        zoom: null,
        camera: FIRST_CAMERA,
      });
    }
    this.stance = stances.get(this.key);
    this.paint();
  }

  close() {
    this.picture = null;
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
      while (this.isStale && this.picture && this.root.clientWidth > 0) {
        this.isStale = false;
        await this.paintOnce();
        this.root.dataset.paints++;
      }
    } finally {
      this.isPainting = false;
    }
  }

  async paintOnce() {
    const { picture, stance, plot } = this;
    const { style } = picture;
    const width = this.root.clientWidth;
    const room = Math.max(LOWEST_PX, window.innerHeight - CONTROLS_PX);
    const height = Math.round(Math.min(picture.height, TALLEST_SHAPE * width, room));
    const viewport = new Viewport(picture.points, width, height, stance.zoom, picture.isNamed);

    const isLarge = picture.labels.length > style.mostVector;
    const usesWebGL =
      isLarge && (hasWebGL ??= Boolean(document.createElement("canvas").getContext("webgl")));
    const budget = usesWebGL ? style.mostDrawn : 2 * style.mostVector;
    const sight = JSON.stringify([
      picture.needs.points,
      picture.needs.edges,
      viewport.ranges,
      width,
      height,
    ]);
    if (sight !== this.sight) this.backdrop = backdrop(viewport, picture.edges.ends, style, budget);
    const scene = compose(picture, viewport, this.backdrop, budget);
    const pointSize = picture.isNamed ? namedPointSize(picture, viewport) : this.backdrop.pointSize;
    Object.assign(this, { sight, viewport, scene, pointSize, painted: picture });

    this.chrome.update(picture, viewport, scene, stance.tool);
    this.chrome.hideTooltip();
    if (this.hasLostCanvas) this.Plotly.purge(plot);
    this.hasLostCanvas = false;
    const isFirst = !plot.on;
    await this.Plotly.react(plot, {
      ...this.figure(usesWebGL ? "scattergl" : "scatter"),
      config: {
        ...style.config,
        displayModeBar: false,
        scrollZoom: true,
        doubleClick: false,
        showTips: false,
      },
    });
    if (isFirst) this.listenToPlot();
  }

  figure(flatType) {
    const { painted, viewport, scene, pointSize, stance } = this;
    return {
      data: traces(painted, viewport, scene, pointSize, flatType),
      layout: layout(painted, viewport, scene, pointSize, stance),
    };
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

  listenToPointer() {
    const { stage } = this.chrome;
    const track = (event) => {
      const { left, top } = stage.getBoundingClientRect();
      this.pointer = [event.clientX - left, event.clientY - top];
      this.adds = event.shiftKey;
    };
    const early = { capture: true, passive: true };
    stage.addEventListener("pointermove", track, early);
    stage.addEventListener(
      "pointerdown",
      (event) => (track(event), (this.isEngaged = true)),
      early,
    );
    // The wheel scrolls the page past the picture, unless the visitor has just been working in it.
    stage.addEventListener(
      "wheel",
      (event) => this.isEngaged || event.ctrlKey || event.stopPropagation(),
      early,
    );
    stage.addEventListener("pointerenter", () => this.hasLostCanvas && this.paint());
    stage.addEventListener("pointerleave", ({ buttons, pointerType }) => {
      if (buttons || pointerType === "touch") return;
      this.isEngaged = false;
      this.chrome.hideTooltip();
    });
  }

  listenToPlot() {
    const { plot, chrome } = this;
    const vertexOf = ({ points }) => points[0].customdata;
    plot.on("plotly_hover", (event) => {
      if (vertexOf(event) !== undefined && this.pointer)
        chrome.showTooltip(this.painted, vertexOf(event), this.pointer);
    });
    // A browser allows only so many WebGL canvases. Repainting at once would take another's.
    plot.on("plotly_webglcontextlost", () => (this.hasLostCanvas = true));
    plot.on("plotly_unhover", () => chrome.hideTooltip());
    plot.on("plotly_click", (event) => this.toggle(vertexOf(event)));
    plot.on("plotly_doubleclick", () => this.press("reset"));
    plot.on("plotly_selected", (event) => {
      if (event?.lassoPoints) this.select(insideOf(event.lassoPoints, this.viewport.axes));
    });
    plot.on("plotly_clickannotation", ({ annotation }) => {
      this.select((vertex) => this.painted.labels[vertex] === Number(annotation.text));
    });
    plot.on("plotly_relayout", (change) => {
      if (change["scene.camera"]) this.stance.camera = change["scene.camera"];
      if (!Object.keys(change).some((name) => /^[xy]axis\.range/.test(name))) return;
      this.stance.zoom = [plot.layout.xaxis, plot.layout.yaxis].map(({ range }) =>
        range.toSorted((a, b) => a - b),
      );
      this.paintSoon();
    });
  }

  press(action) {
    const { stance, viewport } = this;
    const factor = { in: ZOOM_STEP, out: 1 / ZOOM_STEP }[action];
    if (action === "png" || action === "svg") return this.download(action);
    if (action === "clear") return this.select(() => false, false);
    if (action === "reset") {
      Object.assign(stance, { zoom: null, camera: FIRST_CAMERA });
    } else if (factor && viewport.isSolid) {
      const { x, y, z } = stance.camera.eye;
      stance.camera = { ...stance.camera, eye: { x: x / factor, y: y / factor, z: z / factor } };
    } else if (factor) {
      stance.zoom = viewport.zoomed(factor);
    } else {
      stance.tool = stance.tool !== action && action;
    }
    return this.paint();
  }

  /** A click selects a vertex, or lets go of it. */
  toggle(clicked) {
    if (clicked === undefined) return;
    const { selected } = this.picture.sets;
    const letsGo = has(selected, clicked) && (this.adds || members(selected).length === 1);
    this.select(
      (vertex) => (vertex === clicked ? !letsGo : this.adds && has(selected, vertex)),
      false,
    );
  }

  select(isChosen, adds = this.adds) {
    const { sets, labels, needs } = this.picture;
    const before = adds ? sets.selected : null;
    sets.selected = setWhere(labels.length, (vertex) => has(before, vertex) || isChosen(vertex));
    this.send("select", { tree: needs.edges, bits: encoded(sets.selected) });
    this.paintSoon();
  }

  async download(format) {
    const button = this.chrome.buttons[format];
    button.disabled = true;
    await new Promise((resume) => setTimeout(resume, SETTLE_MS)); // So that it shows as busy.
    try {
      // WebGL traces would be a bitmap inside the SVG file.
      await download(this.Plotly, format, this.figure("scatter"), this.painted, this.scene);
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

/** The even-odd rule, applied to every vertex and not only to those that are drawn. */
function insideOf({ x: xs, y: ys }, [across, up]) {
  const [left, right, bottom, top] = [xs, ys].flatMap((values) => [
    Math.min(...values),
    Math.max(...values),
  ]);
  return (vertex) => {
    const x = across[vertex];
    const y = up[vertex];
    if (x < left || x > right || y < bottom || y > top) return false;
    let isInside = false;
    for (let a = 0, b = xs.length - 1; a < xs.length; b = a++) {
      const straddles = ys[a] > y !== ys[b] > y;
      if (straddles && x < xs[a] + ((xs[b] - xs[a]) * (y - ys[a])) / (ys[b] - ys[a]))
        isInside = !isInside;
    }
    return isInside;
  };
}
