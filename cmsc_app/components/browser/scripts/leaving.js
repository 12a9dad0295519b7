// Until the server has answered a click on a page's link, any other message from the page being
// left would take the visitor back to it. So components' messages wait from that click on. They
// are dropped with the page, or sent if the visitor carries on with it after all.

let leaving = null; // The path of that page.
let held = [];

export function unlessLeaving(send) {
  return (...message) => {
    if (leaving === location.pathname) held.push(() => send(...message));
    else send(...message);
  };
}

function end(isStaying) {
  const due = isStaying ? held : [];
  [leaving, held] = [null, []];
  for (const send of due) send();
}

// Streamlit sends a click on a link at once, but a widget's change on a timer. A quick click would
// overtake the change that its own press brought about, so it goes on a timer too.
function followInTurn(event) {
  const link = event.target.closest?.("a:not([download], [target=_blank])");
  if (!link || !event.isTrusted || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  event.stopPropagation();
  setTimeout(() => {
    const isPageLink = !link.dispatchEvent(new MouseEvent("click", event));
    if (isPageLink && !link.closest(".st-key-here")) leaving = location.pathname;
  });
}

addEventListener("click", followInTurn, true);
addEventListener("popstate", () => end(false));
for (const type of ["pointerdown", "keydown"]) {
  addEventListener(type, () => end(leaving === location.pathname), true);
}
