// The answers that the browser holds. The other end of answers.py and ahead.py.

import { unpack } from "../packets.js";

export const SOLVED_FOR = {
  expansion: "max_expansion",
  clusters: "n_clusters",
  outliers: "max_outliers",
};
const TOLERANCE = 1e-9; // The solver's own.
const POLL_MS = [60, 500];

export function takesOddest({ goal, oddest_first }) {
  return oddest_first && goal === "expansion";
}

/** The same for settings that share a partition: ξ changes none, and a result is no setting. */
export function keyOf(settings) {
  const goal = settings.goal === "nothing" ? "expansion" : settings.goal;
  const given = Object.values(SOLVED_FOR).filter((name) => name !== SOLVED_FOR[goal]);
  return [goal, takesOddest(settings), ...given.map((name) => settings[name])].join();
}

export function isYes({ tightest }, { goal, max_expansion }) {
  const limit = goal === "expansion" ? Infinity : (max_expansion ?? Infinity);
  return tightest !== null && tightest <= limit * (1 + TOLERANCE);
}

/** The settings with the result in place of the slider that is solved for. */
export function settled(settings, answer) {
  const name = SOLVED_FOR[settings.goal];
  if (!name || !answer || answer.tightest === null) return settings;
  return {
    ...settings,
    [name]: name === "max_expansion" ? answer.tightest : answer.settings[name],
  };
}

/** A coded label for each vertex, from an answer that came in a batch. */
export function labelsOf({ groups, table }) {
  const labels = new table.constructor(groups.length);
  for (let vertex = 0; vertex < groups.length; vertex++) labels[vertex] = table[groups[vertex]];
  return labels;
}

export class Answers extends Map {
  /** `address` is the server's folder of batches, if there is one. */
  constructor(subject, address) {
    super();
    Object.assign(this, { subject, address, nBatches: 0, finished: 0, wanted: 0 });
  }

  add({ groups, answers }) {
    for (const answer of answers) this.set(keyOf(answer.settings), { ...answer, groups });
  }

  /** Fetches batches until the server has finished this round. Round 0 ends the fetching. */
  async follow(round, onArrival) {
    this.wanted = round;
    this.pause = POLL_MS[0];
    if (this.isFollowing) return;
    this.isFollowing = true;
    try {
      while (this.finished < this.wanted) {
        await new Promise((resume) => setTimeout(resume, this.pause));
        this.pause = Math.min(1.2 * this.pause, POLL_MS[1]);
        if (!this.wanted) break;
        const index = await (await this.fetch(`index?${Date.now()}`)).json();
        for (; this.nBatches < index.nBatches; this.nBatches++) {
          this.add(unpack(new Uint8Array(await (await this.fetch(this.nBatches)).arrayBuffer())));
          onArrival();
        }
        this.finished = index.finished;
      }
    } catch {
      // Answers still come when they are asked for, and the next message tries again.
    } finally {
      this.isFollowing = false;
    }
  }

  async fetch(file) {
    const url = new URL(this.address + file, document.baseURI);
    const reply = await fetch(url, { cache: "no-store" });
    if (!reply.ok) throw new Error(reply.statusText);
    return reply;
  }
}
