// Receives the server's messages for the sliders, the goal and the headline.

import { load } from "../elements.js";
import { unpack } from "../packets.js";
import { fill } from "./places.js";
import { question } from "./question.js";

const filled = new WeakMap(); // By Streamlit's element: how to let go of it.
let panel; // The element of the newest sliders.

export async function receive({ data, parentElement, setStateValue }) {
  const message = unpack(data);
  if (message.place === "sliders") {
    question.send = (log) => setStateValue("log", log);
    question.hear(message);
    if (panel !== parentElement) question.transmit(); // What the last page did not get to send.
    panel = parentElement;
  }
  await load(new URL("sliders.css", import.meta.url).href);
  if (!filled.has(parentElement)) filled.set(parentElement, fill(parentElement, message.place));

  // Streamlit also calls this for a message that has merely been overtaken.
  return () =>
    setTimeout(() => {
      if (parentElement.isConnected) return;
      filled.get(parentElement)();
      if (panel === parentElement) question.disconnect();
    });
}
