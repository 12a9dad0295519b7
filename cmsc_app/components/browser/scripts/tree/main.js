// Receives messages, keeps their parts, and hands each view a complete picture.

import { load } from "../elements.js";
import { unpack } from "../packets.js";
import { View } from "./view.js";

const PARTS_KEPT = 32;
const PATIENCE_MS = 300;

const parts = new Map(); // By digest, last used last. It outlives page switches.
const slots = new WeakMap(); // By Streamlit's element: its view and its newest message.

export async function receive({ data, parentElement, setTriggerValue }, plotlyAddress) {
  const message = unpack(data);
  for (const [digest, part] of Object.entries(message.parts)) {
    if (!parts.has(digest)) parts.set(digest, part);
  }
  if (!slots.has(parentElement)) slots.set(parentElement, {});
  const slot = slots.get(parentElement);
  slot.newest = message;
  if (!slot.view) {
    parentElement.style.minHeight = `${message.height}px`; // So the page stays still.
    slot.notice ??= parentElement.appendChild(loadingNotice(message.height));
  }

  const [Plotly] = await Promise.all([
    // Taken at once: Streamlit's own charts put another copy under the same name.
    load(plotlyAddress, () => window.Plotly),
    load(new URL("view.css", import.meta.url).href),
  ]);
  // Another view on the page may be about to bring the same parts.
  if (lacking(message).length) await new Promise((resume) => setTimeout(resume, PATIENCE_MS));
  if (slot.newest === message && parentElement.isConnected) {
    if (lacking(message).length) {
      setTriggerValue("lack", lacking(message));
    } else {
      slot.notice.remove();
      slot.view ??= new View(Plotly, parentElement, message.key);
      slot.view.show({ ...message, ...gather(message) }, setTriggerValue);
      parentElement.style.minHeight = "";
    }
  }
  // Streamlit also calls this for a message that has merely been overtaken.
  return () => setTimeout(() => parentElement.isConnected || slot.view?.close());
}

// Styled in place, as the style sheet is one of the things that it waits for.
function loadingNotice(height) {
  const notice = document.createElement("div");
  notice.textContent = "Loading the picture…";
  notice.style.cssText = `line-height: ${height}px; text-align: center; opacity: 0.6`;
  return notice;
}

function lacking({ needs }) {
  return Object.values(needs).filter((digest) => !parts.has(digest));
}

function gather({ needs }) {
  const needed = {};
  for (const [role, digest] of Object.entries(needs)) {
    needed[role] = parts.get(digest);
    parts.delete(digest);
    parts.set(digest, needed[role]);
  }
  for (const digest of [...parts.keys()].slice(0, -PARTS_KEPT)) parts.delete(digest);
  return needed;
}
