// The question on screen: the server's last word, with the visitor's later changes on top.
// The sliders, the headline and the picture all show this one object. changes.py is its other end.

import { Answers, SOLVED_FOR, isYes, keyOf, settled } from "./answers.js";

const REST_MS = 150; // A hand that rests this long has arrived.
const RESEND_MS = 4000;

class Question extends EventTarget {
  told = null; // The server's newest message.
  log = []; // Changes that the server has not confirmed.
  nChanges = 0;
  nSent = 0;
  answers = new Answers();
  send = null; // Carries the log to the server, while sliders are on the page.

  hear(message) {
    if (message.ledger !== this.told?.ledger) {
      Object.assign(this, { log: [], nChanges: 0, nSent: 0 });
    }
    this.told = message;
    this.log = this.log.filter(({ number }) => number > message.nApplied);
    this.nChanges = Math.max(this.nChanges, message.nApplied);

    const { subject, feed } = message;
    if (subject !== this.answers.subject || (feed && feed.address !== this.answers.address)) {
      this.answers.wanted = 0;
      this.answers = new Answers(subject, feed?.address);
    }
    if (feed) this.answers.follow(feed.round, () => this.answer || this.announce());
    this.announce();
  }

  disconnect() {
    this.send = null;
    this.answers.wanted = 0;
    delete document.documentElement.dataset.sliders;
  }

  /** Moving the slider that is solved for asks the yes-or-no question instead. */
  move(name, value, isDragging = false) {
    if (value === this.settings[name]) return;
    const wasSolvedFor = SOLVED_FOR[this.settings.goal] === name;
    this.change({ [name]: value, ...(wasSolvedFor && { goal: "nothing" }) }, isDragging);
  }

  change(change, isDragging = false) {
    const last = this.log.at(-1);
    if (last?.number > this.nSent && !change.goal) Object.assign(last.change, change);
    else this.log.push({ number: ++this.nChanges, change });
    this.announce();
    clearTimeout(this.resting);
    this.resting = setTimeout(() => (isDragging && this.answer) || this.flush(), REST_MS);
  }

  flush() {
    if (this.nSent < this.nChanges) this.transmit();
  }

  /** A message is lost if the connection drops, so it is repeated until it is confirmed. */
  transmit(patience = RESEND_MS) {
    clearTimeout(this.resending);
    if (!this.send || !this.log.length) return;
    this.nSent = this.nChanges;
    this.send({ ledger: this.told.ledger, entries: this.log, time: Date.now() });
    this.resending = setTimeout(() => {
      if (this.log[0]?.number <= this.nSent) this.transmit(2 * patience);
    }, patience);
  }

  answerTo(settings) {
    const { answer } = this.told;
    const key = keyOf(settings);
    return answer && keyOf(answer.settings) === key ? answer : this.answers.get(key);
  }

  announce() {
    let { settings } = this.told;
    for (const { change } of [{}, ...this.log]) {
      settings = { ...settings, ...change };
      settings = settled(settings, this.answerTo(settings));
    }
    this.settings = settings;
    this.answer = this.answerTo(settings);
    this.isYes = Boolean(this.answer) && isYes(this.answer, settings);
    this.isComing = !this.answer && !(this.told.isRefused && !this.log.length);
    // What describes the server's answer fades meanwhile.
    const { dataset } = document.documentElement;
    const isAhead = this.log.length > 0 || !(this.told.answer || this.told.isRefused);
    if (!(isAhead && this.send)) delete dataset.sliders;
    else if (!dataset.sliders) dataset.sliders = "ahead";
    this.dispatchEvent(new Event("change"));
  }

  /** Calls `update` after every change, until the function that this returns is called. */
  watch(update) {
    this.addEventListener("change", update);
    return () => this.removeEventListener("change", update);
  }
}

export const question = new Question();

// Whatever the visitor does next must come after the change, on the server too.
for (const event of ["pointerdown", "focusout"])
  addEventListener(event, () => question.flush(), true);
