// The address bar says what is on screen, and is also how the browser asks for other slides.

const HOSTS_OWN = ["embed", "embed_options"]; // Streamlit keeps these from the server.

export function readAddress() {
  const { step, predict, ...parameters } = Object.fromEntries(new URLSearchParams(location.search));
  for (const name of HOSTS_OWN) delete parameters[name];
  return { parameters, step, predicts: predict === "1" };
}

// `step` counts from 0 here, and from 1 in the link.
export function linkTo(parameters, step, predicts) {
  const { lesson, ...rest } = parameters;
  const query = new URLSearchParams(lesson ? { lesson, ...rest } : rest);
  if (step > 0 && step < Infinity) query.set("step", step + 1);
  if (predicts) query.set("predict", 1);
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (HOSTS_OWN.includes(name)) query.append(name, value);
  }
  const readable = query.toString().replace(/%2C|%2F|%3A/g, decodeURIComponent);
  return `${location.origin}${location.pathname}?${readable}`;
}

export function writeAddress(link, isNewEntry = false) {
  history[isNewEntry ? "pushState" : "replaceState"](history.state, "", link);
  // A host that shows the app in a frame has an address bar of its own.
  const news = { stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: location.search };
  if (window.parent !== window) window.parent.postMessage(news, "*");
}

// Streamlit keeps its own copy of the query. As after Back, this makes it read the address bar
// again and run the page, so the copy is never behind when the server has restarted.
export function askServer() {
  dispatchEvent(new PopStateEvent("popstate", { state: history.state }));
}

export function areSame(a, b) {
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => a[name] === b[name]);
}

// The parameters after an Action of slides/blocks.py. Only the `shared` ones outlive a lesson.
export function afterAction(parameters, { assign = {}, defaults, cycle = [], item }, shared) {
  const kept = Object.entries(parameters).filter(
    ([name]) => !assign.lesson || shared.includes(name),
  );
  const next = { ...defaults, ...Object.fromEntries(kept), ...assign };
  const lists = cycle.map((name) => next[name]?.match(/[^,; ]+/g) ?? []);
  const place = lists.findIndex((list) => list.includes(item));
  cycle.forEach((name, index) => {
    const others = lists[index].filter((each) => each !== item);
    next[name] = (index === place + 1 ? [...others, item] : others).join(",");
  });
  return Object.fromEntries(Object.entries(next).filter(([, value]) => value !== null));
}
