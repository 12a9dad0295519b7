// Chooses what to draw when there is more than a browser draws well.
//
// The browser holds every vertex, and chooses afresh for each viewport, so zooming in brings back
// what was left out. Only points that lie on or beside a drawn point are left out.

const FINEST_CELL_PX = { 2: 1.5, 3: 3 };
const MOST_BEYOND_VIEW = 3000;
const USUAL_AREA_PX = 800 * 520; // What the style's sizes suit. A smaller plot is more crowded.
const CLEAR_SHARE = 0.05; // Of the plot, that edges may cover before they start to fade.

/** What can be chosen without the labels, and so lasts from one slider move to the next. */
export function backdrop(viewport, { edges: { ends }, network, style }, budget) {
  const [inView, beyond] = [[], []];
  const n = viewport.axes[0].length;
  for (let vertex = 0; vertex < n; vertex++)
    (viewport.shows(vertex) ? inView : beyond).push(vertex);
  const { kept, cell } = thinned(inView, viewport, budget);
  const area = viewport.width * viewport.height;
  const usual = forCount(style.pointSizes, (inView.length * USUAL_AREA_PX) / area);
  // Smaller points let the tree show between them, but they must still fill a thinned picture.
  const snug = Math.min(Math.max(1.3 * typicalLength(ends, viewport), 0.75 * usual), usual);
  const pointSize = Math.max(snug, Math.min(2.1 * cell, cell + 2), style.pointSizes.at(-1)[1]);
  // An edge shorter than a point is wide lies hidden under its two ends.
  const shortest = n > style.mostNamed ? 0.8 * pointSize : 0;
  const edges = longestEdges(ends, viewport, shortest, budget, () => true);
  // These give the visitor something to steer by while panning.
  const stride = Math.ceil(beyond.length / MOST_BEYOND_VIEW);
  const context = beyond.filter((_, index) => index % stride === 0);
  const links = linksInView(network?.ends ?? [], viewport, budget);
  return {
    nInView: inView.length,
    kept,
    context,
    edges,
    hasAllEdges: edges.length < budget,
    edgeOpacity: opacityOf(edges, ends, viewport),
    links: { edges: links, opacity: opacityOf(links, network?.ends, viewport) },
    hasAllLinks: links.length < budget,
    pointSize,
  };
}

/** Long edges, as in a projection of many features, would otherwise bury the points. */
function opacityOf(edges, ends, viewport) {
  const inked = edges.reduce(
    (sum, edge) => sum + viewport.pixelsBetween(ends[2 * edge], ends[2 * edge + 1]),
    0,
  );
  const clear = CLEAR_SHARE * viewport.width * viewport.height;
  return Math.min(Math.max(Math.sqrt(clear / inked), 0.2), 1);
}

/** A network's edges that are not in the tree. They come strongest first. */
function linksInView(ends, viewport, budget) {
  const links = [];
  for (let link = 0; 2 * link < ends.length && links.length < budget; link++) {
    if (viewport.shows(ends[2 * link]) || viewport.shows(ends[2 * link + 1])) links.push(link);
  }
  return links;
}

/** A quantile of the edges' lengths on screen, from a sample of them. */
export function typicalLength(ends, viewport, quantile = 0.5) {
  const lengths = [];
  for (let end = 0; end < ends.length; end += 2 * Math.ceil(ends.length / 2000)) {
    lengths.push(viewport.pixelsBetween(ends[end], ends[end + 1]));
  }
  return lengths.sort((a, b) => a - b)[Math.floor(quantile * lengths.length)] ?? Infinity;
}

/** At most `budget` of the vertices: all of them, or one from each cell of a fine grid. */
export function thinned(vertices, viewport, budget) {
  let kept = vertices;
  let cell = 0;
  while (kept.length > budget) {
    const crowding = (kept.length / budget) ** (1 / viewport.axes.length);
    cell = cell ? cell * Math.max(crowding, 1.1) : FINEST_CELL_PX[viewport.axes.length];
    kept = onePerCell(vertices, viewport, cell);
  }
  return { kept, cell };
}

function onePerCell(vertices, viewport, cell) {
  const counts = viewport.pixels.map((pixels) => Math.floor(pixels / cell) + 1);
  const holders = new Int32Array(counts.reduce((a, b) => a * b)).fill(-1);
  for (const vertex of vertices) {
    let index = 0;
    for (let axis = 0; axis < counts.length; axis++) {
      index = index * counts[axis] + Math.floor(viewport.along(axis, vertex) / cell);
    }
    // By lot, not by row order: a sorted file would otherwise favour one colour.
    if (holders[index] < 0 || lot(vertex) > lot(holders[index])) holders[index] = vertex;
  }
  return Array.from(holders.filter((vertex) => vertex >= 0));
}

function lot(vertex) {
  return Math.imul(vertex + 1, 0x9e3779b1);
}

/** The wanted edges that reach into view, or the longest of them if there are too many. */
export function longestEdges(ends, viewport, shortest, budget, isWanted) {
  const [edges, lengths] = [[], []];
  for (let edge = 0; 2 * edge < ends.length; edge++) {
    const u = ends[2 * edge];
    const v = ends[2 * edge + 1];
    if (!isWanted(u, v) || viewport.wraps(u, v)) continue;
    if (!(viewport.isWhole || viewport.meets(u, v))) continue;
    const length = viewport.pixelsBetween(u, v);
    if (length < shortest) continue;
    edges.push(edge);
    lengths.push(length);
  }
  if (edges.length <= budget) return edges;
  const least = new Float64Array(lengths).sort()[edges.length - budget];
  const longer = edges.filter((_, index) => lengths[index] > least);
  const tied = edges.filter((_, index) => lengths[index] === least);
  return longer.concat(tied.sort((a, b) => lot(a) - lot(b))).slice(0, budget);
}

/** Each cluster in view, largest first, with a member at its heart. */
export function clustersInView({ labels, colours, style }, viewport) {
  const counts = new Int32Array(colours.length);
  for (let vertex = 0; vertex < labels.length; vertex++) {
    if (labels[vertex] >= 0 && viewport.shows(vertex)) counts[labels[vertex]]++;
  }
  // By lot, so that the number stays put when a cluster gains or loses a few members.
  const bars = Float64Array.from(counts, (count) => (style.heartSample / count - 0.5) * 2 ** 32);
  const samples = Array.from(counts, () => []);
  for (let vertex = 0; vertex < labels.length; vertex++) {
    const label = labels[vertex];
    if (label < 0 || (lot(vertex) > bars[label] && samples[label].length > 0)) continue;
    if (viewport.shows(vertex)) samples[label].push(vertex);
  }
  return samples
    .map((sample, label) => ({ label, count: counts[label], sample }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ sample, ...cluster }, rank) => {
      return {
        ...cluster,
        vertex: rank < style.mostNumbered ? heart(sample, viewport) : sample[0],
      };
    });
}

/** A member in a crowded spot. The one nearest to the middle of a ring would be a straggler. */
function heart(sample, viewport) {
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const squares = sample.map((u) => sample.map((v) => viewport.pixelsBetween(u, v) ** 2));
  const blur = sum(squares.map(sum)) / sample.length ** 2 / 10 || 1;
  const crowding = squares.map((row) => sum(row.map((square) => 1 / (square + blur))));
  return sample[crowding.indexOf(Math.max(...crowding))];
}

/** Reads one of the style's tables of values by count, on a log scale. */
export function forCount(table, count) {
  const above = table.findIndex(([step]) => step > count);
  if (above <= 0) return table.at(above)[1];
  const [[fewer, first], [more, second]] = table.slice(above - 1);
  return first + ((second - first) * Math.log(count / fewer)) / Math.log(more / fewer);
}
