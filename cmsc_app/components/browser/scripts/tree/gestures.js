// What the pointer does in a view: hovering, clicking, lassoing, zooming and turning.

import { insideOf, pickedAt, vertexAt } from "./picking.js";

const CLICK_PX = 4; // A pointer that moves further than this drags.
const EARLY = { capture: true, passive: true }; // Before plotly hears of it.

export class Gestures {
  constructor(view) {
    this.view = view;
    const { chrome } = view;
    const on = (name, listener) =>
      chrome.stage.addEventListener(name, (event) => (this.track(event), listener(event)), EARLY);
    on("pointermove", () => this.isFlat && this.hover());
    on("pointerdown", (event) => this.press(event));
    // The wheel scrolls the page past the picture, unless the visitor has just been working in it.
    on("wheel", (event) => this.isEngaged || event.ctrlKey || event.stopPropagation());
    chrome.stage.addEventListener("pointerenter", () => view.needsNewPlot && view.paint());
    chrome.stage.addEventListener("pointerleave", ({ buttons, pointerType }) => {
      if (buttons || pointerType === "touch") return;
      this.isEngaged = false;
      chrome.hideTooltip();
    });
  }

  get isFlat() {
    return this.view.viewport?.is3d === false;
  }

  /** The pointer's place in a flat picture. */
  get spot() {
    const { margin, pixels } = this.view.viewport;
    return [this.pointer[0] - margin.l, pixels[1] - this.pointer[1]];
  }

  track({ clientX, clientY, shiftKey, buttons }) {
    const { left, top } = this.view.chrome.stage.getBoundingClientRect();
    this.pointer = [clientX - left, clientY - top];
    Object.assign(this, { adds: shiftKey, isPressed: buttons > 0 });
  }

  hover(vertex = this.isPressed ? undefined : vertexAt(this.spot, this.view)[0]) {
    const { chrome, picture } = this.view;
    if (vertex === undefined) chrome.hideTooltip();
    else chrome.showTooltip(picture, vertex, this.pointer);
  }

  press(down) {
    this.isEngaged = true;
    if (down.button !== 0 || !this.isFlat || down.target.closest(".annotation")) return;
    const release = (up) => Math.hypot(up.x - down.x, up.y - down.y) < CLICK_PX && this.click();
    addEventListener("pointerup", release, { ...EARLY, once: true });
  }

  /** A click on an edge selects its two ends. */
  click() {
    const picked = pickedAt(this.spot, this.view);
    if (picked.length === 2) this.view.select((vertex) => picked.includes(vertex), this.adds);
    else this.view.toggle(picked[0], this.adds);
  }

  /** Plotly handles drags and the wheel, and everything in three dimensions. */
  listenToPlot() {
    const { view } = this;
    const { plot, chrome } = view;
    const vertexOf = ({ points }) => points[0].customdata;
    plot.on("plotly_hover", (event) => {
      if (vertexOf(event) !== undefined && this.pointer) this.hover(vertexOf(event));
    });
    plot.on("plotly_unhover", () => chrome.hideTooltip());
    plot.on("plotly_click", (event) => this.isFlat || view.toggle(vertexOf(event), this.adds));
    plot.on("plotly_clickannotation", ({ annotation }) => {
      view.selectCluster(Number(annotation.name), this.adds);
    });
    plot.on("plotly_doubleclick", () => view.press("reset"));
    // A browser allows only so many WebGL canvases. Repainting at once would take another's.
    plot.on("plotly_webglcontextlost", () => (view.needsNewPlot = true));
    plot.on("plotly_selected", (event) => {
      if (!event?.lassoPoints) return;
      view.needsNewPlot = true; // Nothing less takes away the outline's handles.
      view.select(insideOf(event.lassoPoints, view.viewport.axes), this.adds);
    });
    plot.on("plotly_relayouting", (change) => this.moving(change));
    plot.on("plotly_relayout", (change) => this.moved(change));
  }

  moving(change) {
    const { state, viewport, chrome } = this.view;
    // A picture that arrives in the middle of a turn must not put the camera back.
    state.camera = change["scene.camera"] ?? state.camera;
    const isDrawingBox = state.tool === "zoom" && this.isPressed;
    if (!this.isFlat || isDrawingBox) return;
    const range = (letter, axis) =>
      viewport.ranges[axis].map((end, at) => change[`${letter}axis.range[${at}]`] ?? end);
    chrome.canvas.paint(this.view, ["x", "y"].map(range));
  }

  moved(change) {
    const { state, plot } = this.view;
    state.camera = change["scene.camera"] ?? state.camera;
    if (!Object.keys(change).some((name) => /^[xy]axis\.range/.test(name))) return;
    const { xaxis, yaxis } = plot.layout;
    this.view.zoomTo([xaxis, yaxis].map(({ range }) => range.toSorted((a, b) => a - b)));
  }
}
