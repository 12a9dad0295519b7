// A line for each cluster, or a heat map of columns by cluster. All text is set as text.

const [HIGH, LOW, CATEGORY] = ["221 110 20", "43 117 247", "134 96 190"];
const NAME_PATIENCE_MS = 10_000;

function add(parent, tag, className = "", text = "") {
  const element = Object.assign(document.createElement(tag), { className, textContent: text });
  return parent.appendChild(element);
}

function addDot(parent, colour) {
  if (colour) add(parent, "i", "dot").style.background = colour;
}

/** A second click on the chosen one lets go of it. */
function makeChoice(button, value, chosen, pick) {
  button.dataset.value = value;
  button.setAttribute("aria-pressed", value === chosen);
  button.onclick = () => pick(value === chosen ? null : value);
}

/**
 * The field for the name comes with the server's reply, and gets what was typed meanwhile. A name
 * that is finished before then goes to `send`. On a touch screen, a keyboard would come too.
 */
function focusName({ currentTarget: line, pointerType }, send) {
  if (pointerType !== "mouse" || line.ariaPressed === "true") return;
  const root = line.getRootNode();
  const { value } = line.dataset;
  const deadline = performance.now() + NAME_PATIENCE_MS;
  const letters = [];
  const typing = new AbortController();
  const finish = () => {
    typing.abort();
    if (letters.length) send(Number(value), letters.join(""));
  };
  const hold = (event) => {
    const { key, ctrlKey, altKey, metaKey } = event;
    const isShortcut = metaKey || (ctrlKey && !altKey); // AltGr is both, and makes letters.
    if (key === "Enter") finish();
    else if (key === "Backspace") letters.pop();
    else if ([...key].length === 1 && !isShortcut) letters.push(key);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  root.addEventListener("keydown", hold, typing);
  addEventListener("pointerdown", finish, { capture: true, signal: typing.signal });
  const look = () => {
    if (typing.signal.aborted) return;
    if (root.activeElement?.dataset.value !== value || performance.now() > deadline) return finish();
    const field = document.querySelector(`.st-key-naming_${value} input`);
    if (!field) return requestAnimationFrame(look);
    typing.abort();
    field.focus({ preventScroll: true });
    field.select();
    if (letters.length) document.execCommand("insertText", false, letters.join(""));
  };
  requestAnimationFrame(look);
}

function list(board, { clusters, chosen }, pick, sendName) {
  for (const { number, colour, name, size, description, tag } of clusters) {
    const line = add(board, "button", "line");
    makeChoice(line, number, chosen, pick);
    line.addEventListener("click", (event) => focusName(event, sendName));
    line.title = description;
    addDot(line, colour);
    add(line, "b", "number", number);
    const text = add(line, "span", "text");
    if (name) add(text, "b", "", `${name} `);
    add(text, "span", name ? "muted" : "", description);
    add(line, "span", "tag muted", tag);
    add(line, "span", "size muted", size);
  }
}

function heatMap(board, { groups, rows, chosen }, pick) {
  const table = add(board, "table");
  const head = add(table, "tr");
  add(head, "td", "corner");
  for (const { title, colour } of groups) {
    const heading = Object.assign(add(head, "th"), { scope: "col", title });
    heading.style.width = `${75 / groups.length}%`;
    addDot(heading, colour);
    heading.append(title);
  }
  for (const { name, isCategory, cells } of rows) {
    const row = add(table, "tr", "column");
    const heading = Object.assign(add(row, "th"), { scope: "row", title: name });
    const button = add(heading, "button", "", name);
    makeChoice(button, name, chosen, pick);
    for (const [text, contrast, title] of cells) {
      const cell = Object.assign(add(row, "td", "", text), { title, onclick: button.onclick });
      const hue = isCategory ? CATEGORY : contrast > 0 ? HIGH : LOW;
      const depth = isCategory ? Math.max(contrast, 0) : Math.abs(contrast);
      cell.style.background = `rgb(${hue} / ${0.03 + 0.26 * Math.min(depth, 2)})`;
    }
  }
}

export default function ({ parentElement: root, data, setStateValue }) {
  const board = root.querySelector(".board") ?? add(root, "div", `board ${data.part}`);
  // Redrawing between a press and its release would lose the click.
  const shown = JSON.stringify(data);
  if (board.shown === shown) return;
  board.shown = shown;
  const focused = root.activeElement?.dataset.value;
  const { scrollLeft, scrollTop } = board;
  board.replaceChildren();
  // State, unlike a trigger, is not lost when the server is busy.
  const pick = (value) => setStateValue("pick", { value, moment: Date.now() });
  // One message may overtake another, so each holds all the names that were sent.
  const sendName = (cluster, text) => {
    board.names = [...(board.names ?? []), { cluster, text, moment: Date.now() }];
    setStateValue("names", board.names);
  };
  ({ list, heatMap })[data.part](board, data, pick, sendName);
  board.scrollTo(scrollLeft, scrollTop);
  const buttons = [...board.querySelectorAll("button")];
  buttons.find((button) => button.dataset.value === focused)?.focus({ preventScroll: true });
}
