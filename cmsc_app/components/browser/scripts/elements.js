// Making HTML. Text only ever enters as text.

export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const loading = new Map();

/** Loads a script or a style sheet once. `result` is read the moment that it has loaded. */
export function load(address, result = () => null) {
  const start = (resolve, reject) => {
    const tag = address.endsWith(".css")
      ? Object.assign(element("link", ""), { rel: "stylesheet", href: address })
      : Object.assign(element("script", ""), { src: address });
    tag.onload = () => resolve(result());
    tag.onerror = () => {
      loading.delete(address); // The next message tries again.
      reject(new Error("Part of the page could not load. Reload it."));
    };
    document.head.append(tag);
  };
  if (!loading.has(address)) loading.set(address, new Promise(start));
  return loading.get(address);
}

export function withCommas(number) {
  return number.toLocaleString("en");
}
