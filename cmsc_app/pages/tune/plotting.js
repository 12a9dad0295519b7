// A click on a chart sends the setting that the nearest point stands for.

function nearestSetting(plot, event) {
  const { xaxis, yaxis, hovermode } = plot._fullLayout;
  const box = plot.getBoundingClientRect();
  const left = event.clientX - box.x - xaxis._offset;
  const top = event.clientY - box.y - yaxis._offset;
  if (left < 0 || left > xaxis._length || top < 0 || top > yaxis._length) return null;
  let [best, least] = [null, Infinity];
  for (const trace of plot.data.filter((each) => each.customdata)) {
    const goesByX = hovermode === "x" || trace.type === "bar";
    trace.customdata.forEach((setting, i) => {
      if (trace.y[i] === null) return;
      const down = goesByX ? 0 : yaxis.l2p(trace.y[i]) - top;
      const distance = Math.hypot(xaxis.l2p(trace.x[i]) - left, down);
      if (distance < least) [best, least] = [setting, distance];
    });
  }
  return best;
}

// A chart that is redrawn between press and release gets no click event, so pair them here.
export default ({ setTriggerValue }) => {
  window.cmscStopChartClicks?.();
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  let pressed = null;
  const press = (event) => {
    const plot = event.target.closest?.('[class*="st-key-tune_chart"] .js-plotly-plot');
    const setting = event.button === 0 && plot?._fullLayout?.xaxis && nearestSetting(plot, event);
    pressed = setting ? { setting, x: event.clientX, y: event.clientY } : null;
  };
  const release = ({ clientX, clientY }) => {
    const isClick = pressed && Math.hypot(clientX - pressed.x, clientY - pressed.y) < 8;
    if (isClick) setTriggerValue("setting", pressed.setting);
    pressed = null;
  };
  window.addEventListener("pointerdown", press, options);
  window.addEventListener("pointerup", release, options);
  window.cmscStopChartClicks = () => listening.abort();
  return () => listening.abort();
};
