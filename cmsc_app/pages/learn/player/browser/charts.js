// Two bar charts: loss against allowance, and the interval that holds the tightest ξ.

import { add, typeset } from "./dom.js";

const percent = (share) => `${(100 * share).toFixed(2)}%`;

export function addGauge(parent, { owner, losses, loss_text, allowance, allowance_text, fits }) {
  const ends = losses.reduce((sums, loss) => [...sums, sums.at(-1) + loss], [0]);
  const least = Math.min(allowance, ...ends);
  const span = 1.04 * (Math.max(allowance, ...ends) - least) || 1; // Either may be negative.
  const place = (value) => (value - least) / span;
  const gauge = add(parent, "div", { class: `gauge ${fits ? "yes" : "no"}` });
  typeset(add(gauge, "p"), `Allowance of ${owner}: **${allowance_text}**`);
  const bars = add(gauge, "div", { class: "bars" });
  const addBar = (kind, from, to) => {
    const [left, width] = [place(Math.min(from, to)), Math.abs(to - from) / span].map(percent);
    add(bars, "i", { class: kind, style: `left: ${left}; width: ${width}` });
  };
  addBar(allowance < 0 ? "allowance debt" : "allowance", 0, allowance);
  if (!losses.length) addBar("loss", 0, 0);
  losses.forEach((_, index) => addBar("loss", ends[index], ends[index + 1]));
  add(bars, "i", { class: "limit", style: `left: ${percent(place(allowance))}` });
  const verdict = typeset(add(gauge, "p"), `Loss: **${loss_text}**`);
  add(verdict, "span", { class: "badge" }, fits ? "fits" : "too much");
}

export function addLadder(parent, { rungs, axis }) {
  const ladder = add(parent, "div", { class: "ladder" });
  const ends = add(ladder, "span", { class: "axis" });
  for (const end of axis) add(ends, "span", {}, end);
  for (const { question, answer, interval, asked, low, high } of rungs) {
    add(ladder, "span", { class: "question" }, question);
    add(ladder, "b", { class: answer === "?" ? "" : answer }, answer);
    const style = `--low: ${percent(low)}; --high: ${percent(high)}`;
    const bar = add(ladder, "span", { class: "bar", style });
    if (asked !== null) add(bar, "i", { style: `left: ${percent(asked)}` });
    add(ladder, "span", {}, interval);
  }
  const key = add(parent, "p", { class: "note ladder-key" });
  for (const [kind, text] of [
    ["no", "too tight"],
    ["open", "not known yet"],
    ["yes", "enough"],
  ]) {
    add(key, "i", { class: kind });
    key.append(text);
  }
}
