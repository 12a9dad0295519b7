// Streamlit calls this with every message. mounting.py defines ADDRESSES above it.
export default async function (component) {
  const whole = (address) => new URL(address, document.baseURI).href;
  const { receive } = await import(whole(ADDRESSES.main));
  return receive(component, whole(`${ADDRESSES.plotly}plotly.min.js`));
}
