// The player holds all the slides of a lesson, so stepping, Play and Predict need no server.
// A control changes the link that is `wanted`, and the server answers with a new deck. Each request
// is a whole link, so none can undo another, and a deck for an earlier link is ignored.

import { afterAction, areSame, askServer, linkTo, readAddress, writeAddress } from "./address.js";
import { Frame } from "./frame.js";
import { listenForKeys } from "./keys.js";

const ADDRESS_DELAY_MS = 120; // Browsers limit how often the address may be rewritten.
const PATIENCE_MS = 4000;
const PLAY_MS = { least: 1500, perLetter: 25 };

const players = new WeakMap(); // By Streamlit's element.
let lastPlace = null; // It outlives a visit to another page.

export function receive({ data, parentElement, setTriggerValue }) {
  if (!players.has(parentElement)) players.set(parentElement, new Player(parentElement, data));
  const player = players.get(parentElement);
  player.tellServer = setTriggerValue;
  player.receive(data);
}

function unpacked({ slides, blocks }) {
  const done = [];
  const resolve = (value) => {
    if (Array.isArray(value)) return value.map(resolve);
    return value?.["#"] === undefined ? value : done[value["#"]];
  };
  for (const block of blocks) {
    done.push(Object.fromEntries(Object.entries(block).map(([name, v]) => [name, resolve(v)])));
  }
  return resolve(slides);
}

class Player {
  deck = null;
  step = 0;
  // Where to go once the wanted deck is here: a `step`, or what a link has `typed`. Null to stay.
  arrival = null;
  isWaiting = true;
  pick = null; // The visitor's own choice of cell on this slide.
  isHidden = false;
  playTimer = null;
  message = "";
  left = {}; // The parameters that each lesson was left with.

  constructor(root, first) {
    this.root = root;
    this.page = location.pathname;
    this.followAddress();
    this.frame = new Frame(root, this, first);
    this.listeners = new AbortController();
    this.listen("popstate", (event) => {
      if (!event.isTrusted || location.pathname !== this.page) return;
      clearTimeout(this.addressTimer);
      this.followAddress();
      this.pause();
    });
    this.listen("resize", () => this.draw());
    listenForKeys(this);
  }

  // Streamlit's own clean-up also runs between two messages, so a listener checks for itself.
  listen(type, listener) {
    const guarded = (event) => (this.root.isConnected ? listener(event) : this.listeners.abort());
    addEventListener(type, guarded, { capture: true, signal: this.listeners.signal });
  }

  get slide() {
    return this.deck.slides[this.step];
  }

  get lessonNumber() {
    return this.deck.lessons.findIndex(({ key }) => key === this.deck.parameters.lesson);
  }

  followAddress() {
    const { parameters, step, predicts } = readAddress();
    Object.assign(this, { wanted: parameters, predicts, isWaiting: true });
    this.askedAt = performance.now();
    this.arrival = { typed: step ?? "" };
  }

  receive(message) {
    const isBare = Object.keys(this.wanted).length === 0; // Then the server chooses the lesson.
    // The navigation's link to this page empties the address bar.
    if (!this.isWaiting) return void (location.search || this.saveAddress());
    if (!isBare && !areSame(message.asked, this.wanted)) {
      if (!this.deck) this.ask(); // Its copy of the address is out of date.
      return;
    }
    this.deck = { ...message, slides: unpacked(message), blocks: null };
    this.wanted = message.parameters;
    this.isWaiting = false;
    const { arrival } = this;
    this.arrival = null;
    if (arrival?.typed === undefined) this.show(arrival?.step ?? this.step, message.problem);
    else this.arriveByLink(arrival.typed, isBare);
  }

  // `typed` is the link's step, as text.
  arriveByLink(typed, isBare) {
    if (isBare && !typed && areSame(lastPlace?.parameters ?? {}, this.wanted)) {
      this.predicts = lastPlace.predicts;
      return this.show(lastPlace.step);
    }
    const count = this.deck.slides.length;
    const step = /^\d+$/.test(typed) ? typed - 1 : -1;
    let { problem } = this.deck;
    if (typed && !(step >= 0 && step < count)) {
      problem ||= `It asks for step “${typed.slice(0, 20)}”, but the steps are 1 to ${count}.`;
    }
    if (!problem) return this.show(step);
    this.show(0, `This link cannot be followed. ${problem}`);
    clearTimeout(this.addressTimer); // It stays in the address bar, where it can be mended.
  }

  // Carry out an Action of slides/blocks.py.
  act(action) {
    this.pause();
    let wanted = afterAction(this.wanted, action, this.deck.shared);
    const isNewLesson = wanted.lesson !== this.wanted.lesson;
    if (isNewLesson) {
      this.left[this.deck.parameters.lesson] = this.deck.parameters;
      wanted = this.resumed(wanted);
    }
    const step = action.step ?? (isNewLesson ? 0 : null);
    if (areSame(wanted, this.wanted) && !this.isWaiting) return this.show(step ?? this.step);
    if (isNewLesson) this.saveAddress(); // So that Back returns to this very step.
    if (step !== null) this.arrival = { step };
    Object.assign(this, { wanted, isWaiting: true });
    this.saveAddress(isNewLesson);
    this.ask();
    this.frame.showState();
  }

  // One press too many must not cost the class its cut. That holds only on the same tree.
  resumed(wanted) {
    const left = this.left[wanted.lesson];
    return left && this.deck.shared.every((name) => left[name] === wanted[name]) ? left : wanted;
  }

  ask() {
    this.askedAt = performance.now();
    askServer();
  }

  openLesson(number, step = 0) {
    const lesson = this.deck.lessons[number]?.key;
    if (lesson) this.act({ assign: lesson === this.wanted.lesson ? {} : { lesson }, step });
  }

  // A fresh press at either end goes on to the neighbouring lesson. A held key stops there.
  move(by, isHeld = false) {
    this.pause();
    // A request that was made while the connection was down is lost.
    if (this.isWaiting && performance.now() - this.askedAt > PATIENCE_MS) this.ask();
    if (this.arrival) return;
    if (by === 1 && this.isHidden) return this.reveal();
    const step = this.step + by;
    if (step in this.deck.slides || Math.abs(by) > 1) this.show(step);
    else if (!isHeld) this.openLesson(this.lessonNumber + by, by > 0 ? 0 : Infinity);
  }

  jump(step) {
    this.pause();
    if (!this.arrival) this.show(step);
  }

  show(step, message = "") {
    this.step = Math.min(Math.max(step, 0), this.deck.slides.length - 1);
    Object.assign(this, { message, pick: null });
    this.isHidden = this.predicts && Boolean(this.slide.prompt && this.slide.pick);
    this.draw();
    this.rememberPlace();
  }

  // While the class predicts, a click hides a cell and a second click reveals it.
  pickCell(address) {
    this.pause();
    const isAgain = String(address) === String(this.pick ?? this.slide.pick);
    this.isHidden = this.predicts && !(isAgain && this.isHidden);
    this.pick = address;
    this.draw();
  }

  reveal() {
    this.isHidden = false;
    this.draw();
  }

  togglePredict() {
    this.predicts = !this.predicts;
    this.isHidden = this.predicts && Boolean(this.pick ?? (this.slide.prompt && this.slide.pick));
    this.draw();
    this.rememberPlace();
  }

  togglePlay() {
    if (this.playTimer || this.arrival) return this.pause();
    const isOver = () => this.step === this.deck.slides.length - 1 && !this.isHidden;
    const advance = (change) => {
      if (!this.root.isConnected) return;
      change();
      const delay = PLAY_MS.least + PLAY_MS.perLetter * this.slide.caption.length;
      this.playTimer = isOver() ? null : setTimeout(advance, delay, next);
      this.frame.showState();
    };
    const next = () => (this.isHidden ? this.reveal() : this.show(this.step + 1));
    advance(isOver() ? () => this.show(0) : next);
  }

  pause() {
    clearTimeout(this.playTimer);
    this.playTimer = null;
    this.frame.showState();
  }

  openInExplore() {
    this.pause();
    this.saveAddress();
    this.tellServer("explore", { parameters: this.wanted, step: this.step });
  }

  draw() {
    if (this.deck) this.frame.draw();
  }

  link() {
    return linkTo(this.wanted, this.arrival?.step ?? this.step, this.predicts);
  }

  rememberPlace() {
    lastPlace = { parameters: this.wanted, step: this.step, predicts: this.predicts };
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => this.saveAddress(), ADDRESS_DELAY_MS);
  }

  saveAddress(isNewEntry = false) {
    clearTimeout(this.addressTimer);
    if (this.root.isConnected && location.pathname === this.page) {
      writeAddress(this.link(), isNewEntry);
    }
  }
}
