// What surrounds a slide: the title and controls above, and the bar of steps below.

import { addRange, showControls } from "./controls.js";
import { add, typeset } from "./dom.js";
import { drawStage } from "./stage.js";

// The player is laid out for this box and type size, and scaled to the room that it has.
const DESIGN = { width: 1216, height: 636, fontSize: 22 };
const LEAST_SCALE = 0.66; // Below it, as on a phone, the columns are stacked and the page scrolls.
const STACKED_FONT_SIZE = 17;
const BOTTOM_MARGIN = 10;
const STYLE_SHEETS = ["frame.css", "stage.css", "charts.css", "pictures.css"];
const SOURCE =
  "The method is from Ramin Javadi and Saleh Ashkboos, “Multi-way sparsest cut problem on trees " +
  "with a control on the number of parts and outliers”.";
const ICONS = {
  previous: "M15 5l-7 7 7 7",
  next: "M9 5l7 7-7 7",
  down: "M6 9l6 6 6-6",
  first: "M18 5l-7 7 7 7M6 5v14",
  last: "M6 5l7 7-7 7M18 5v14",
  screen: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
};

export class Frame {
  constructor(root, player, { lessons, palette }) {
    this.player = player;
    this.act = (action) => player.act(action);
    this.board = add(root, "section", { class: "player", "aria-label": "Lesson", hidden: "" });
    this.palette = palette;
    this.addHeader(lessons);
    this.caption = add(this.board, "p", { class: "caption", role: "status" });
    this.stage = add(this.board, "div", { class: "stage" });
    this.alert = add(this.board, "p", { class: "problem", role: "alert" });
    this.addFooter();
    const sheets = STYLE_SHEETS.map((name) => loaded(root, name));
    // Slides are measured as they are drawn, so they need their styles and their font.
    Promise.all([...sheets, document.fonts.ready]).then(() => {
      this.board.hidden = false;
      player.draw();
    });
    this.board.onfullscreenchange = () => player.draw();
  }

  addHeader(lessons) {
    const { player } = this;
    const header = add(this.board, "header");
    const titles = add(header, "nav", { "aria-label": "Lessons" });
    const neighbour = (by) => () => player.openLesson(player.lessonNumber + by);
    this.previous = iconButton(titles, "Previous lesson", "previous", neighbour(-1));
    this.following = iconButton(titles, "Next lesson", "next", neighbour(1));
    const opener = add(add(titles, "h2"), "button", { title: "All lessons" });
    this.title = add(opener, "span");
    addIcon(opener, "down");
    this.contents = add(titles, "div", { class: "contents", popover: "" });
    opener.popoverTargetElement = this.contents;
    const parts = add(this.contents, "div");
    let part;
    this.entries = lessons.map((lesson, number) => {
      if (lesson.part !== lessons[number - 1]?.part) {
        part = add(parts, "div");
        add(part, "p", {}, lesson.part);
      }
      return textButton(part, `${number + 1}\u2002${lesson.title}`, () => {
        this.closeContents();
        player.openLesson(number);
      });
    });
    add(this.contents, "p", {}, SOURCE);
    this.controls = add(header, "div", { class: "controls" });
  }

  addFooter() {
    const { player } = this;
    const footer = add(this.board, "footer");
    const steps = add(footer, "div", { class: "steps", role: "group", "aria-label": "Steps" });
    iconButton(steps, "First step", "first", () => player.move(-Infinity));
    this.back = textButton(steps, "Back", () => player.move(-1), "←");
    this.next = textButton(steps, "Next", () => player.move(1), "→");
    this.next.className = "primary";
    iconButton(steps, "Last step", "last", () => player.move(Infinity));
    this.scrubber = addRange(steps, "Step");
    this.scrubber.oninput = () => player.jump(this.scrubber.valueAsNumber);
    this.count = add(steps, "span", { class: "count" });
    const tools = add(footer, "div", { class: "tools" });
    this.play = textButton(tools, "Play", () => player.togglePlay(), "P");
    this.predict = textButton(tools, "Predict", () => player.togglePredict());
    this.predict.title = "Hide a cell until the next press (H)";
    this.stepThrough = textButton(tools, "Step through it", () =>
      this.act(player.slide.step_through),
    );
    this.explore = textButton(tools, "Open in Explore", () => player.openInExplore());
    this.copy = textButton(tools, "Copy link", () => this.copyLink());
    const fullScreen = iconButton(tools, "Full screen", "screen", () => this.toggleFullScreen());
    fullScreen.hidden = !document.fullscreenEnabled;
  }

  draw() {
    if (this.board.hidden) return;
    const { deck, slide, step, lessonNumber, isHidden, isWaiting, message } = this.player;
    this.title.replaceChildren();
    add(this.title, "span", { class: "number" }, `${lessonNumber + 1}\u2002`);
    this.title.append(deck.lessons[lessonNumber].title);
    this.entries.forEach((entry, number) => (entry.ariaCurrent = number === lessonNumber));
    this.previous.disabled = lessonNumber === 0;
    this.following.disabled = lessonNumber === deck.lessons.length - 1;
    // Until the new deck is here, the controls are ahead of this one.
    if (!isWaiting) showControls(this.controls, slide.controls, this.act);

    this.caption.replaceChildren();
    add(this.caption, "span", { class: "heading" }, slide.heading);
    typeset(this.caption, ` ${(isHidden && slide.prompt) || slide.caption}`);
    this.alert.textContent = message;

    const last = deck.slides.length - 1;
    Object.assign(this.scrubber, { max: last, value: step });
    this.count.textContent = this.scrubber.ariaValueText = `${step + 1} of ${last + 1}`;
    this.back.disabled = step === 0 && this.previous.disabled;
    this.next.disabled = step === last && !isHidden && this.following.disabled;
    this.next.textContent = isHidden ? "Reveal" : "Next";
    this.predict.hidden = !deck.slides.some((each) => each.prompt);
    this.stepThrough.hidden = !deck.slides.some((each) => each.step_through);
    this.stepThrough.disabled = !slide.step_through;
    this.explore.disabled = !slide.explore;
    this.showState();
    this.fitWindow();
    drawStage(this.stage, this.player, this.palette);
  }

  showState() {
    const { playTimer, predicts, isWaiting } = this.player;
    this.play.textContent = playTimer ? "Pause" : "Play";
    this.predict.ariaPressed = predicts;
    this.board.ariaBusy = isWaiting;
  }

  fitWindow() {
    const { board } = this;
    const isFullScreen = board.matches(":fullscreen");
    const scroller = scrollerOf(board.getRootNode().host);
    const top = isFullScreen ? 0 : board.getBoundingClientRect().top + scroller.scrollTop;
    const height = innerHeight - top - BOTTOM_MARGIN;
    const width = isFullScreen ? 0.95 * innerWidth : board.clientWidth;
    const scale = Math.min(
      width / DESIGN.width,
      ((isFullScreen ? 0.95 : 1) * height) / DESIGN.height,
    );
    const isStacked = scale < LEAST_SCALE;
    board.classList.toggle("stacked", isStacked);
    board.style.fontSize = `${isStacked ? STACKED_FONT_SIZE : scale * DESIGN.fontSize}px`;
    board.style.height = isStacked ? "" : `${height}px`;
    // The player takes the page's bottom padding too, so that there is nothing to scroll.
    board.style.marginBottom = "";
    const excess = isStacked ? 0 : scroller.scrollHeight - scroller.clientHeight;
    board.style.marginBottom = `${-excess}px`;
  }

  closeContents() {
    this.contents.togglePopover(false);
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else if (document.fullscreenEnabled) this.board.requestFullscreen();
  }

  async copyLink() {
    this.player.saveAddress();
    const link = this.player.link();
    try {
      await navigator.clipboard.writeText(link);
    } catch {
      // A page that is served over plain HTTP has no clipboard.
      return prompt("Copy this link:", link);
    }
    this.copy.textContent = "Copied";
    setTimeout(() => (this.copy.textContent = "Copy link"), 1500);
  }
}

function loaded(root, name) {
  const link = add(root, "link", { rel: "stylesheet", href: new URL(name, import.meta.url) });
  return new Promise((resolve) => (link.onload = link.onerror = resolve));
}

function scrollerOf(element) {
  for (let outer = element; outer; outer = outer.parentElement) {
    const scrolls = /auto|scroll/.test(getComputedStyle(outer).overflowY);
    if (scrolls && Math.abs(outer.clientHeight - innerHeight) < 2) return outer;
  }
  return document.documentElement;
}

function textButton(parent, text, onclick, key) {
  return Object.assign(add(parent, "button", key ? { title: `Key: ${key}` } : {}, text), {
    onclick,
  });
}

function iconButton(parent, name, icon, onclick) {
  const button = add(parent, "button", { class: "icon", "aria-label": name, title: name });
  addIcon(button, icon);
  return Object.assign(button, { onclick });
}

function addIcon(parent, name) {
  add(add(parent, "svg", { viewBox: "0 0 24 24", "aria-hidden": true }), "path", {
    d: ICONS[name],
  });
}
