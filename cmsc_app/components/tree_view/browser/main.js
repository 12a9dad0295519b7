// Receives messages, keeps their parts, and hands each view a complete picture.

import { unpack } from "./packets.js";
import { View } from "./view.js";

const PARTS_KEPT = 32;
const PATIENCE_MS = 300;

const parts = new Map(); // By digest, last used last. It outlives page switches.
const slots = new WeakMap(); // By Streamlit's element: its view and its newest message.
let libraries;

export async function receive({ data, parentElement, setTriggerValue }, plotlyAddress) {
  const message = unpack(data);
  for (const [digest, part] of Object.entries(message.parts)) {
    if (!parts.has(digest)) parts.set(digest, part);
  }
  if (!slots.has(parentElement)) slots.set(parentElement, {});
  const slot = slots.get(parentElement);
  slot.newest = message;
  if (!slot.view) parentElement.style.minHeight = `${message.height}px`; // So the page stays still.

  const Plotly = await (libraries ??= loadLibraries(plotlyAddress));
  // Another view on the page may be about to bring the same parts.
  if (!gather(message)) await new Promise((resume) => setTimeout(resume, PATIENCE_MS));
  if (slot.newest === message && parentElement.isConnected) {
    const needed = gather(message);
    if (needed) {
      slot.view ??= new View(Plotly, parentElement, message.key);
      slot.view.show({ ...message, ...needed }, setTriggerValue);
      parentElement.style.minHeight = "";
    } else {
      setTriggerValue("lack", true);
    }
  }
  // Streamlit also calls this for a message that has merely been overtaken.
  return () => setTimeout(() => parentElement.isConnected || slot.view?.close());
}

function gather({ needs }) {
  if (!Object.values(needs).every((digest) => parts.has(digest))) return null;
  const needed = {};
  for (const [role, digest] of Object.entries(needs)) {
    needed[role] = parts.get(digest);
    parts.delete(digest);
    parts.set(digest, needed[role]);
  }
  for (const digest of [...parts.keys()].slice(0, -PARTS_KEPT)) parts.delete(digest);
  return needed;
}

async function loadLibraries(plotlyAddress) {
  try {
    const [Plotly] = await Promise.all([
      // Taken at once: Streamlit's own charts put another copy under the same name.
      addToHead("script", { src: plotlyAddress }, () => window.Plotly),
      addToHead("link", { rel: "stylesheet", href: new URL("view.css", import.meta.url) }),
    ]);
    return Plotly;
  } catch (error) {
    libraries = undefined; // The next message tries again.
    throw error;
  }
}

function addToHead(tag, properties, result = () => null) {
  return new Promise((resolve, reject) => {
    const onload = () => resolve(result());
    const onerror = () => reject(new Error("The tree view could not load. Reload the page."));
    document.head.append(
      Object.assign(document.createElement(tag), properties, { onload, onerror }),
    );
  });
}
