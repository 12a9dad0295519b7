// Runs in the page for browser.py. It times one slider move, whatever draws the first plot.

const stopwatch = (window.stopwatch = { frames: [] });

window.WebSocket = class extends WebSocket {
  constructor(...parameters) {
    super(...parameters);
    this.addEventListener("message", ({ data }) => {
      stopwatch.frames.push({ time: performance.now(), data });
    });
  }

  send(data) {
    stopwatch.sent ??= performance.now();
    super.send(data);
  }
};

addEventListener("keydown", () => (stopwatch.pressed = performance.now()), true);

stopwatch.arm = () => {
  const plot = () => document.querySelector(".js-plotly-plot");
  const nextFrame = () => new Promise(requestAnimationFrame);
  const before = plot().calcdata;
  const repainted = async () => {
    while ([before, undefined].includes(plot()?.calcdata)) await nextFrame();
    // WebGL returns before it has drawn. Reading a pixel waits for it.
    const gl = plot().querySelector(".gl-canvas-context")?.getContext("webgl");
    gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    await nextFrame();
    stopwatch.painted = performance.now();
  };
  Object.assign(stopwatch, { frames: [], sent: null, repainted: repainted() });
};

stopwatch.read = (word) => {
  const { frames, pressed, sent, painted } = stopwatch;
  const picture = frames.find(({ data }) => new TextDecoder("latin1").decode(data).includes(word));
  return {
    sent: sent - pressed,
    arrived: picture.time - pressed,
    painted: painted - pressed,
    pictureBytes: picture.data.byteLength,
    allBytes: frames.reduce((sum, { data }) => sum + data.byteLength, 0),
  };
};
