// One slider with its field for typing. The browser's own range input brings touch and the role.

import { element, withCommas } from "../elements.js";
import { SOLVED_FOR } from "./answers.js";
import { question } from "./question.js";

const KINDS = {
  n_clusters: {
    label: "Clusters κ",
    help: "How many connected clusters to cut the tree into.",
    least: 1,
  },
  max_outliers: {
    label: "Outliers allowed λ",
    help: "At most this many points may be left outside every cluster.",
    least: 0,
  },
  max_expansion: {
    label: "Worst expansion allowed ξ",
    help:
      "No cluster's expansion φ, the similarity of its cut edges plus its potential, over its " +
      "weight, may be above this. Lower is stricter.",
    least: 0,
    isReal: true,
  },
};
const LARGEST = { whole: 1e9, real: 1e300 };
const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
const LEAPS = { PageUp: 0.1, PageDown: -0.1, End: Infinity, Home: -Infinity };

/** Three significant digits, as in the headline. */
function short(value) {
  const rounded = Number(value.toPrecision(3));
  const isPlain = rounded === 0 || (rounded >= 1e-4 && rounded < 1e7);
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

function nearest(stops, value) {
  return stops.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
}

export class Slider {
  constructor(name, ...extras) {
    const { label, least, isReal } = KINDS[name];
    Object.assign(this, { name }, KINDS[name]);
    this.range = Object.assign(element("input", ""), { type: "range", ariaLabel: label });
    this.field = Object.assign(element("input", ""), {
      type: "number",
      ariaLabel: label,
      title: "Type an exact value",
      placeholder: isReal ? "no limit" : "",
      required: true,
      min: least,
      max: LARGEST[isReal ? "real" : "whole"],
      step: isReal ? "any" : 1,
    });
    this.tag = element("span", "sl-tag");
    this.tip = element("span", "sl-tip");
    const caption = element("span", "sl-label", label, this.tip);
    const head = element("div", "sl-head", caption, this.tag, ...extras, this.field);
    this.root = element("div", "sl-slider", head, this.range);
    this.root.dataset.name = name;
    caption.tabIndex = -1; // A tap shows the tip.
    this.listenToRange();
    this.listenToField();
  }

  get value() {
    return question.settings[this.name] ?? Infinity;
  }

  update() {
    const { range, field, value, isReal } = this;
    // The track holds still under the pointer.
    if (!this.isDragging) this.layTrack();
    const position = isReal ? this.stops.indexOf(nearest(this.stops, value)) : value;
    range.value = value === Infinity ? range.max : position;
    range.style.setProperty("--share", (range.value - range.min) / (range.max - range.min || 1));

    const text = value === Infinity ? "" : isReal ? short(value) : String(value);
    range.ariaValueText = isReal ? text || "no limit" : withCommas(value);
    if (!this.isTyping) field.value = text;
    field.style.width = `${Math.max(text.length, isReal ? 7 : 2) + 2}ch`;

    const isResult = SOLVED_FOR[question.settings.goal] === this.name;
    const outcome = question.isComing ? "coming" : question.isYes ? "solved for" : "no answer";
    this.tag.textContent = isResult ? outcome : "";
    this.root.classList.toggle("sl-coming", isResult && question.isComing);
    const warning = isResult ? " Moving this slider asks the yes-or-no question instead." : "";
    range.ariaDescription = this.tip.textContent = this.help + warning;
  }

  layTrack() {
    const { value, isReal } = this;
    const { stops, most } = question.told.tracks[this.name];
    // The present value takes the place of a stop that reads the same.
    const own = Number.isFinite(value) ? [value] : [];
    const reads = isReal ? short : String;
    const others = stops.filter((stop) => !own.some((mine) => reads(mine) === reads(stop)));
    this.stops = [...others, ...own].sort((a, b) => a - b);
    this.most = most;
    const [min, max] = isReal ? [0, this.stops.length - 1] : [this.stops[0], this.stops.at(-1)];
    Object.assign(this.range, { min, max });
  }

  /** The next value up or down. The keys carry a whole number past the end of its track. */
  next(direction) {
    const { value, stops, most } = this;
    if (most) return Math.max(this.least, Math.min(value + direction, Math.max(most, value)));
    const found = direction > 0 ? stops.find((s) => s > value) : stops.findLast((s) => s < value);
    return found ?? question.settings[this.name];
  }

  leap(share) {
    const { stops } = this;
    const from = stops.findLastIndex((stop) => stop <= this.value);
    const by = Math.sign(share) * Math.max(1, Math.round(Math.abs(share) * stops.length));
    return stops[Math.min(Math.max(from + by, 0), stops.length - 1)];
  }

  listenToRange() {
    const { range, name } = this;
    const release = () => {
      if (!this.isDragging) return;
      this.isDragging = false;
      question.flush();
      this.update();
    };
    range.onpointerdown = () => {
      this.isDragging = true;
      addEventListener("pointerup", release, { once: true });
    };
    range.onpointercancel = range.onblur = release;
    range.oninput = () => {
      const position = range.valueAsNumber;
      const isFree = this.most && !this.isDragging; // As when a screen reader sets the value.
      const whole = isFree ? position : nearest(this.stops, position);
      question.move(name, this.isReal ? this.stops[position] : whole, this.isDragging);
      this.update();
    };
    range.onkeydown = (event) => {
      const { key } = event;
      if (!(key in STEPS || key in LEAPS) || event.altKey || event.metaKey) return;
      event.preventDefault();
      question.move(name, key in STEPS ? this.next(STEPS[key]) : this.leap(LEAPS[key]));
    };
  }

  listenToField() {
    const { field, name } = this;
    const abandon = () => {
      this.isTyping = false;
      this.update();
    };
    const commit = () => {
      if (!this.isTyping) return;
      const typed = field.valueAsNumber;
      this.isTyping = false;
      // A report holds answers only at its stops.
      question.move(name, this.most || this.isReal ? typed : nearest(this.stops, typed));
      question.flush();
      this.update();
    };
    field.onfocus = () => field.select();
    field.oninput = () => (this.isTyping = true);
    field.onblur = () => (field.checkValidity() ? commit() : abandon());
    field.onkeydown = (event) => {
      const { key } = event;
      if (key === "Enter" && field.reportValidity()) commit();
      if (key === "Escape") abandon();
      if (key !== "ArrowUp" && key !== "ArrowDown") return;
      event.preventDefault();
      field.onblur();
      question.move(name, this.next(STEPS[key]));
    };
  }
}
