// The three places on a page that show the question. Each has a `root` and an `update`.

import { element } from "../elements.js";
import { takesOddest } from "./answers.js";
import { question } from "./question.js";
import { Slider } from "./slider.js";

const GOALS = [
  ["expansion", "Tightest ξ"],
  ["clusters", "Most clusters"],
  ["outliers", "Fewest outliers"],
  ["nothing", "Yes or no"],
];
const SPENDING = [
  [false, "Best split", "Set aside the points that lower the worst expansion most."],
  [true, "Oddest first", "Set aside exactly the λ points with the highest outlier scores."],
];
const SIDEWAYS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** A row of buttons of which one is chosen. `changeFor` turns a value into a change of settings. */
function choice(label, options, chosen, changeFor) {
  const buttons = options.map(([value, text, title = ""], index) => {
    const onclick = () => {
      if (value === chosen()) return;
      question.change(changeFor(value));
      question.flush();
    };
    const onkeydown = (event) => {
      if (!(event.key in SIDEWAYS)) return;
      event.preventDefault();
      const next = buttons.at((index + SIDEWAYS[event.key]) % buttons.length);
      next.focus();
      next.click();
    };
    return Object.assign(element("button", "", text), { role: "radio", title, onclick, onkeydown });
  });
  const root = element("div", "sl-choice", ...buttons);
  const update = () =>
    buttons.forEach((button, index) => {
      const isChosen = options[index][0] === chosen();
      Object.assign(button, { ariaChecked: isChosen, tabIndex: isChosen ? 0 : -1 });
    });
  return { root: Object.assign(root, { role: "radiogroup", ariaLabel: label }), update };
}

function sliders() {
  const { tracks, ledger } = question.told;
  const spending = choice(
    "Spend λ on",
    SPENDING,
    () => takesOddest(question.settings),
    // The other goals are about the tightest ξ.
    (isOddest) => ({ oddest_first: isOddest, ...(isOddest && { goal: "expansion" }) }),
  );
  const all = Object.keys(tracks).map((name) =>
    name === "max_outliers" && ledger ? new Slider(name, spending.root) : new Slider(name),
  );
  return {
    root: element("div", "sl-panel", element("div", "sl-row", ...all.map(({ root }) => root))),
    update: () => [...all, spending].forEach((part) => part.update()),
  };
}

function goal() {
  const { root, update } = choice(
    "Solve for",
    GOALS,
    () => question.settings.goal,
    (goal) => ({ goal }),
  );
  return { root: element("div", "sl-goal", element("span", "", "Solve for"), root), update };
}

function headline() {
  const root = Object.assign(element("h3", "sl-headline"), { ariaLive: "polite" });
  const update = () => {
    const { answer, settings, isYes, isComing } = question;
    const yes = `${settings.goal === "nothing" ? "Yes: " : ""}${answer?.headline}`;
    const text = isComing ? "The answer is coming…" : isYes ? yes : answer ? "No" : "No answer";
    if (root.textContent !== text) root.textContent = text;
    root.classList.toggle("sl-coming", isComing);
  };
  return { root, update };
}

/** Fills `parent` as soon as there is a question. Returns a function that lets go of it. */
export function fill(parent, place) {
  let shown;
  const update = () => {
    if (!question.told) return;
    if (!shown) parent.append((shown = { sliders, goal, headline }[place]()).root);
    shown.update();
  };
  update();
  return question.watch(update);
}
