// The controls of slides/blocks.py. They outlive a deck, so that a drag or typing is never cut short.

import { add } from "./dom.js";

// Each builder adds a control, and returns a function that makes it show a newer description.
const BUILDERS = { Slider: slider, Menu: menu, Field: field, Button: button };

export function showControls(row, controls, act) {
  const identity = ({ kind, label, options }) => `${kind} ${label} ${options?.length}`;
  const wanted = controls.map(identity);
  for (const old of [...row.children]) if (!wanted.includes(old.dataset.identity)) old.remove();
  controls.forEach((control, index) => {
    let holder = [...row.children].find((each) => each.dataset.identity === wanted[index]);
    if (!holder) {
      const tag = control.kind === "Button" ? "span" : "label";
      holder = add(row, tag, { "data-identity": wanted[index] });
      holder.update = BUILDERS[control.kind](holder, control, act);
      row.insertBefore(holder, row.children[index]);
    }
    holder.update(control);
  });
}

// After a drag the arrow keys belong to the steps again.
export function addRange(parent, label) {
  const input = add(parent, "input", { type: "range", min: 0, "aria-label": label });
  input.onpointerup = () => setTimeout(() => input.blur());
  return input;
}

function slider(holder, { label, parameter, options }, act) {
  const shown = add(add(holder, "span", {}, `${label} `), "b");
  const input = addRange(holder, label);
  input.max = options.length - 1;
  const name = () => (shown.textContent = input.ariaValueText = options[input.value]);
  input.oninput = () => act({ assign: { [parameter]: name() } });
  return ({ value }) => {
    input.value = options.indexOf(value);
    name();
  };
}

function menu(holder, { label }, act) {
  add(holder, "span", {}, label);
  const select = add(holder, "select", { "aria-label": label });
  return ({ options, value }) => {
    options.forEach(([text], index) => {
      const option = select.options[index] ?? add(select, "option");
      if (option.text !== text) option.text = text;
    });
    select.value = value;
    select.onchange = () => act(options[select.selectedIndex][1]);
  };
}

function field(holder, { label, parameter }, act) {
  add(holder, "span", {}, label);
  const input = add(holder, "input", { type: "text", size: 5 });
  const update = typedInto(input, () => act({ assign: { [parameter]: input.value.trim() } }));
  return ({ value }) => update(value);
}

function button(holder, { label }, act) {
  const element = add(holder, "button", {}, label);
  return ({ action }) => (element.onclick = () => act(action));
}

// The fields go out together, so that an edit may take several of them. Returns an updater.
export function addForm(parent, { fields }, act) {
  const form = add(parent, "div", { class: "form" });
  let current;
  const send = () => {
    const [edges, ...others] = inputs.map((input) => input.value.trim());
    // A vertex that has lost its last edge goes, and takes its weight and its marks along.
    const gone = endsIn(current.fields[0].value).filter((name) => !endsIn(edges).includes(name));
    const remaining = (text) => text.split(", ").filter((item) => !gone.includes(item.split(":")[0]));
    const texts = others.map((text, index) =>
      text === current.fields[index + 1].value ? remaining(text).join(", ") : text,
    );
    const typed = [edges, ...texts].map((text, index) => [fields[index].parameter, text || null]);
    // The first field stays even when empty, since it is what says that there is a tree.
    typed[0][1] ??= "";
    act({ ...current.action, assign: { ...current.action.assign, ...Object.fromEntries(typed) } });
  };
  const inputs = fields.map(({ label, hint }, index) => {
    const holder = add(form, "label");
    add(holder, "span", {}, label);
    return add(holder, "textarea", { placeholder: hint, rows: Math.max(3 - index, 1) });
  });
  const updates = inputs.map((input) => typedInto(input, send));
  return (block, keepsTyped) => {
    current = block;
    if (!keepsTyped) block.fields.forEach(({ value }, index) => updates[index](value));
  };
}

function endsIn(edges) {
  return [...edges.matchAll(/(\w+)\s*[-–]\s*(\w+)/g)].flatMap((match) => match.slice(1));
}

// Enter or leaving the field sends it. Returns a setter that spares what is still being typed.
function typedInto(input, send) {
  let isEdited = false;
  Object.assign(input, { spellcheck: false, autocapitalize: "off", autocomplete: "off" });
  input.oninput = () => (isEdited = true);
  input.onblur = () => {
    if (!isEdited) return;
    isEdited = false;
    send();
  };
  input.onkeydown = input.onkeyup = (event) => {
    event.stopPropagation(); // Streamlit cannot see that this is a field, and has hot keys.
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    if (event.type === "keydown") input.blur();
  };
  return (value) => {
    if (!isEdited && input.value !== value) input.value = value;
  };
}
