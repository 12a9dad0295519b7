// Streamlit calls this with every message. mounting.py defines FOLDERS above it.
export default async function (component) {
  const address = (folder, file) => new URL(FOLDERS[folder] + file, document.baseURI).href;
  const { receive } = await import(address("scripts", "main.js"));
  return receive(component, address("plotly", "plotly.min.js"));
}
