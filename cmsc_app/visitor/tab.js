// The browser's half of tab.py. The record is in sessionStorage, which belongs to this one tab
// and does not travel with a link.

const KEY = "cmsc-explorer";
const [arrival] = performance.getEntriesByType("navigation");

function stored() {
  try {
    return window.cmscRecord ?? JSON.parse(sessionStorage.getItem(KEY));
  } catch {
    return null; // The browser is set to store nothing.
  }
}

function greeting() {
  const record = stored();
  const query = location.search.slice(1);
  const isReconnected = Boolean(window.cmscRecord);
  // When the page round a frame is reloaded, the frame just opens its first address again.
  const isReloaded =
    arrival?.type === "reload" || (window.parent !== window && arrival?.name === record?.arrival);
  const continues = Boolean(record) && (isReconnected || isReloaded || query === record.query);
  return { ...record, continues, query: continues ? record.query : query };
}

function remember(record) {
  window.cmscRecord = record;
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ ...record, arrival: arrival?.name }));
  } catch {
    // A reload will then say that the data is not there.
  }
}

// Streamlit's own way would add a step to the browser's history at every slider move.
function showAddress(query) {
  if (location.search === `?${query}`) return;
  history.replaceState(history.state, "", `?${query}`);
  if (window.parent === window) return;
  // A host that shows the app in a frame has an address bar of its own.
  window.parent.postMessage({ stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: `?${query}` }, "*");
}

export default ({ data, setTriggerValue }) => {
  if (!data.record) return void setTriggerValue("greeting", greeting());
  remember(data.record);
  if (data.is_address) showAddress(data.record.query);
};
