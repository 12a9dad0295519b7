// Runs in the page for browser.py. It times one slider move, in any release of the app.

const stopwatch = (window.stopwatch = {});

addEventListener("keydown", ({ timeStamp }) => (stopwatch.started ??= timeStamp), true);

/** `repainted` will give the milliseconds from the next input to the picture of so many clusters. */
stopwatch.arm = (nClusters) => {
  const view = document.querySelector(".tree-view");
  const { paints } = view.dataset;
  const nextFrame = () => new Promise(requestAnimationFrame);
  const repainted = async () => {
    await new Promise((resolve) => {
      const check = () =>
        view.dataset.clusters === String(nClusters) && view.dataset.paints !== paints && resolve();
      new MutationObserver(check).observe(view, { attributes: true });
    });
    // WebGL returns before it has drawn. Reading a pixel waits for it.
    const gl = view.querySelector(".gl-canvas-context")?.getContext("webgl");
    gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    await nextFrame();
    return performance.now() - stopwatch.started;
  };
  Object.assign(stopwatch, { started: null, repainted: repainted() });
};
