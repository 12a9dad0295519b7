// Streamlit calls this with every message. mounting.py defines ADDRESSES above it.
export default async function (component) {
  const whole = (address) => new URL(address, document.baseURI).href;
  const [{ receive }, { unlessLeaving }] = await Promise.all([
    import(whole(ADDRESSES.main)),
    import(whole(ADDRESSES.leaving)),
  ]);
  const senders = {
    setStateValue: unlessLeaving(component.setStateValue),
    setTriggerValue: unlessLeaving(component.setTriggerValue),
  };
  return receive({ ...component, ...senders }, whole(`${ADDRESSES.plotly}plotly.min.js`));
}
