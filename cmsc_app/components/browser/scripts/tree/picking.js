// What the pointer takes in a flat picture. A `spot` is in the pixels of `viewport.along`.

const POINT_REACH_PX = 20;
const EDGE_REACH_PX = 4;

/** The nearest vertex that is drawn, if one is in reach, and its distance. */
export function vertexAt([x, y], { scene, viewport }) {
  const [vertex, distance] = closest(
    scene.layers.filter(({ isData }) => isData).map(({ vertices }) => vertices),
    (other) => Math.hypot(x - viewport.along(0, other), y - viewport.along(1, other)),
  );
  return distance <= POINT_REACH_PX ? [vertex, distance] : [undefined, Infinity];
}

/** The vertex at a spot, or both ends of the tree's edge there, or one undefined. */
export function pickedAt(spot, shown) {
  const { picture, viewport, scene, pointSize } = shown;
  const { ends } = picture.edges;
  const offset = (vertex) => spot.map((at, axis) => at - viewport.along(axis, vertex));
  const toEdge = (edge) => {
    const [[ax, ay], [bx, by]] = [offset(ends[2 * edge]), offset(ends[2 * edge + 1])];
    const [dx, dy] = [bx - ax, by - ay];
    const share = Math.min(Math.max(-(ax * dx + ay * dy) / (dx * dx + dy * dy || 1), 0), 1);
    return Math.hypot(ax + share * dx, ay + share * dy);
  };
  const [vertex, toVertex] = vertexAt(spot, shown);
  const [edge, distance] = closest(
    scene.layers.filter(({ look }) => look !== "link").map(({ edges = [] }) => edges),
    toEdge,
  );
  const isOnEdge = distance <= EDGE_REACH_PX && toVertex > pointSize / 2 + EDGE_REACH_PX;
  return isOnEdge ? [ends[2 * edge], ends[2 * edge + 1]] : [vertex];
}

function closest(lists, distanceTo) {
  let best = [undefined, Infinity];
  for (const list of lists) {
    for (const item of list) {
      const distance = distanceTo(item);
      if (distance < best[1]) best = [item, distance];
    }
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
