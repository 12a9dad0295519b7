// Longitude and latitude: ticks that name real places, and a bar for kilometres.

const KM_PER_DEGREE = 111.19;
const TICK_PX = 90;
const BAR_PX = 130;
const WIDE_STEPS = [15, 30, 45, 60, 90];

/** The length of a degree of longitude, as a share of one of latitude, amid these latitudes. */
export function narrowing([south, north]) {
  return Math.max(Math.cos(((south + north) / 2) * (Math.PI / 180)), 0.05);
}

/** The largest of 1, 2 or 5 times a power of ten that is at most this. */
function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [5, 2, 1].find((digit) => digit * power <= value * (1 + 1e-9));
}

/** They reach beyond the view, for panning. */
export function ticks(viewport, axis) {
  const [low, high] = viewport.ranges[axis];
  const wanted = 1.5 * TICK_PX * viewport.unitsPerPixel[axis];
  const step = WIDE_STEPS.findLast((wide) => wide <= wanted) ?? roundDown(wanted);
  const digits = Math.min(Math.max(Math.ceil(-Math.log10(step)), 0), 20);
  const first = Math.ceil((2 * low - high) / step);
  const tickvals = Array.from({ length: (3 * (high - low)) / step + 1 }, (_, i) => {
    return (first + i) * step;
  }).filter((value) => axis === 0 || Math.abs(value) <= 90);
  const ticktext = tickvals.map((value) => {
    const degrees = axis === 0 ? value - 360 * Math.round(value / 360) : value;
    const size = Math.abs(degrees).toFixed(digits);
    const side = Number(size) % 180 === 0 ? "" : ["EW", "NS"][axis][Number(degrees < 0)];
    return `${size}°${side}`;
  });
  return { tickmode: "array", tickvals, ticktext, zeroline: false };
}

/** True at the latitude in the middle of the view, which it names if that matters. */
export function scaleBar(viewport, { muted }) {
  const [south, north] = viewport.ranges[1].map((value) => Math.min(Math.max(value, -90), 90));
  const kmPerPixel = viewport.unitsPerPixel[0] * KM_PER_DEGREE * narrowing([south, north]);
  const km = roundDown(BAR_PX * kmPerPixel);
  const middle = Math.round((south + north) / 2);
  const where = north - south > 10 ? ` at ${Math.abs(middle)}°${middle < 0 ? "S" : "N"}` : "";
  const length = km >= 1 ? `${km.toLocaleString("en")} km` : `${+(1000 * km).toPrecision(1)} m`;
  const [x, y] = viewport.pixels.map((pixels) => 12 / pixels);
  const x1 = x + km / kmPerPixel / viewport.pixels[0];
  const on = { xref: "paper", yref: "paper" };
  return {
    shape: { ...on, type: "line", x0: x, x1, y0: y, y1: y, line: { color: muted, width: 2 } },
    label: {
      ...on,
      text: length + where,
      x,
      y,
      xanchor: "left",
      yanchor: "bottom",
      showarrow: false,
      font: { color: muted, size: 12 },
    },
  };
}
