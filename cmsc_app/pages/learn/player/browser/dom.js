// Making elements. Text always goes in as text, never as HTML.

const SVG = "http://www.w3.org/2000/svg";
const MARKUP = /\*\*(.+?)\*\*(?!\*)|_\{(.+?)\}|\^\{(.+?)\}|<<(.+?)>>|\[\[(.+?)\|(.+?)\]\]/g;

export function add(parent, tag, attributes = {}, text = null) {
  const isDrawn = tag === "svg" || parent instanceof SVGElement;
  const element = isDrawn ? document.createElementNS(SVG, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== null) element.textContent = text;
  return parent.appendChild(element);
}

export function classes(flags) {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

// Append text in the markup that model/typeset.py describes.
export function typeset(parent, text) {
  let done = 0;
  for (const match of text.matchAll(MARKUP)) {
    const [whole, bold, lowered, raised, potential, above, below] = match;
    parent.append(text.slice(done, match.index));
    done = match.index + whole.length;
    if (bold) typeset(add(parent, "b"), bold);
    if (lowered) add(parent, "sub", {}, lowered);
    if (raised) add(parent, "sup", {}, raised);
    if (potential) add(parent, "span", { class: "potential" }, potential);
    if (above) {
      const fraction = add(parent, "span", { class: "fraction" });
      typeset(add(fraction, "span"), above);
      add(fraction, "span", { class: "unseen" }, " over ");
      typeset(add(fraction, "span"), below);
    }
  }
  parent.append(text.slice(done));
  return parent;
}
