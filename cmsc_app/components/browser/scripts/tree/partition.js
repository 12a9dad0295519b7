// Which partition a picture shows: its own, or one that was solved ahead for the sliders.

import { keyOf, labelsOf } from "../sliders/answers.js";
import { question } from "../sliders/question.js";

export const OUTLIER = -1;
const FIRST_SIDE = -3; // As in `coded_labels` in answers.py.

/** The partition to show for a message, and the text that lies over it. None if it is coming. */
export function partitionFor(message) {
  const { follows } = message;
  if (!follows || !question.told) return { source: message, dimmed: "" };
  const key = keyOf(question.settings);
  const isOwn = follows.settings ? keyOf(follows.settings) === key : !question.isComing;
  const ahead = question.answers.get(key);
  const source = follows.settings && isOwn ? message : (ahead ?? (isOwn && message));
  if (!source || follows.subject !== question.told.subject) {
    return { source: null, dimmed: "The answer is coming…" };
  }
  const isNearMiss = question.answer?.headline && !question.isYes;
  return { source, dimmed: isNearMiss ? "No: even this best split misses ξ" : "" };
}

/** `sides` is as `labels`, but an outlier that hangs in a cluster has that cluster's number. */
export function decoded(source) {
  const coded = source.coded ?? labelsOf(source);
  let [labels, sides] = [coded, coded];
  if (coded.some((code) => code <= FIRST_SIDE)) {
    labels = coded.map((code) => (code <= FIRST_SIDE ? OUTLIER : code));
    sides = coded.map((code) => (code <= FIRST_SIDE ? FIRST_SIDE - code : code));
  }
  const { colours, clusterNames, reasons } = source;
  return { labels, sides, colours, clusterNames, reasons };
}

export function isCut({ sides }, u, v) {
  return sides[u] !== sides[v] && sides[u] >= 0 && sides[v] >= 0;
}

export function clusterTitle({ clusterNames }, label) {
  return clusterNames[label] ? `${label} ${clusterNames[label]}` : `cluster ${label}`;
}
