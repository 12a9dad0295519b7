// What a click or a lasso in a flat picture takes.

const POINT_REACH_PX = 20; // As far as plotly looks for a point to hover on.
const EDGE_REACH_PX = 4;

/** The vertex at a spot, or both ends of the edge there, or none. `spot` is as `viewport.along`. */
export function pickedAt(spot, { layers }, ends, viewport, pointSize) {
  const offset = (vertex) => spot.map((at, axis) => at - viewport.along(axis, vertex));
  const toEdge = (edge) => {
    const [[ax, ay], [bx, by]] = [offset(ends[2 * edge]), offset(ends[2 * edge + 1])];
    const [dx, dy] = [bx - ax, by - ay];
    const share = Math.min(Math.max(-(ax * dx + ay * dy) / (dx * dx + dy * dy || 1), 0), 1);
    return Math.hypot(ax + share * dx, ay + share * dy);
  };
  const [vertex, toVertex] = closest(
    layers.flatMap((layer) => (layer.isData ? layer.vertices : [])),
    (other) => Math.hypot(...offset(other)),
  );
  const [edge, distance] = closest(
    layers.flatMap((layer) => (layer.look !== "link" && layer.edges) || []),
    toEdge,
  );
  const isOnPoint = toVertex <= pointSize / 2 + EDGE_REACH_PX;
  if (!isOnPoint && distance <= EDGE_REACH_PX) return [ends[2 * edge], ends[2 * edge + 1]];
  return isOnPoint || toVertex <= POINT_REACH_PX ? [vertex] : [];
}

function closest(items, distanceTo) {
  let best = [undefined, Infinity];
  for (const item of items) {
    const distance = distanceTo(item);
    if (distance < best[1]) best = [item, distance];
  }
  return best;
}

/** The even-odd rule, applied to every vertex and not only to those that are drawn. */
export function insideOf({ x: xs, y: ys }, [across, up]) {
  const [left, right, bottom, top] = [xs, ys].flatMap((values) => [
    Math.min(...values),
    Math.max(...values),
  ]);
  return (vertex) => {
    const x = across[vertex];
    const y = up[vertex];
    if (x < left || x > right || y < bottom || y > top) return false;
    let isInside = false;
    for (let a = 0, b = xs.length - 1; a < xs.length; b = a++) {
      const straddles = ys[a] > y !== ys[b] > y;
      if (straddles && x < xs[a] + ((xs[b] - xs[a]) * (y - ys[a])) / (ys[b] - ys[a]))
        isInside = !isInside;
    }
    return isInside;
  };
}
