// Starts the sliders and the tree view in a report, from the data in its page.

import { unpack } from "../packets.js";
import { fill } from "../sliders/places.js";
import { question } from "../sliders/question.js";
import { View } from "../tree/view.js";

const byId = (id) => document.getElementById(id);

const zipped = await fetch(`data:application/gzip;base64,${byId("data").textContent}`);
const unzipped = new Response(zipped.body.pipeThrough(new DecompressionStream("gzip")));
const { sliders, batch, picture } = unpack(new Uint8Array(await unzipped.arrayBuffer()));

question.hear(sliders);
question.answers.add(batch);
fill(byId("sliders"), "sliders");
fill(byId("headline"), "headline");

const view = new View(window.Plotly, byId("tree"), "report");
const show = () => view.show(picture, () => {});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", show);
show();
