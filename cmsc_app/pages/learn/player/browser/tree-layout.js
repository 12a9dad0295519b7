// Where the vertices of a small tree go. The gaps stretch to the box, so that text stays large.
// Lengths are in the drawing's own units, which are pixels at the usual type size.

export const RADIUS = 29;
export const SMALL_TABLE = { cellWidth: 27, cellHeight: 20, width: 54, height: 80, gap: 6 };

const USUAL_FONT_SIZE = 22;
const LARGEST_SCALE = 1.3;
const COLUMN = { least: 72, most: 150 };
const ROW = { least: 90, most: 125 };
const MARGIN = RADIUS + 10;
const TAG_ROOM = 26;
const TABLE_ROOM = SMALL_TABLE.width + SMALL_TABLE.gap;

// Each place has x and y, the way `outward` for its tags, and the `side` for its small table:
// -1 is left, 1 is right and 0 is below.
export function layOut({ vertices, edges }, hasSmallTables, { width, height, unit }) {
  const bearings = vertices.map((_, v) => bearingsOf(v, vertices, edges));
  const sides = bearings.map(({ outward, isLeaf }) => (hasSmallTables && !isLeaf ? outward : 0));
  const [columns, rows] = ["column", "row"].map((axis) =>
    Math.max(...vertices.map((v) => v[axis])),
  );
  const reach = (v, side) => {
    if (side !== bearings[v].outward) return MARGIN;
    // Where there are tables, any vertex may get the tag “open”.
    const hasTag = hasSmallTables || vertices[v].potential;
    return MARGIN + (sides[v] ? TABLE_ROOM - 8 : hasTag ? TAG_ROOM : 0);
  };
  const extent = (gap) => [
    Math.min(...vertices.map(({ column }, v) => gap * column - reach(v, -1))),
    Math.max(...vertices.map(({ column }, v) => gap * column + reach(v, 1))),
  ];
  const widthAt = (gap) => extent(gap)[1] - extent(gap)[0];
  const leastGap = Math.max(COLUMN.least, ...gapsForTables(vertices, sides));
  const above = MARGIN + (hasSmallTables ? 12 : 0);
  const below = MARGIN + (hasSmallTables ? 2 * SMALL_TABLE.cellHeight : 0);

  const scale = Math.min(
    (LARGEST_SCALE * unit) / USUAL_FONT_SIZE,
    width / widthAt(hasSmallTables ? 1.1 * leastGap : leastGap),
    height / (rows * ROW.least + above + below),
  );
  const size = { width: width / scale, height: height / scale };
  const spare = (size.width - widthAt(leastGap)) / (columns || 1);
  const across = Math.max(leastGap, Math.min(leastGap + spare, COLUMN.most));
  const down = Math.min((size.height - above - below) / (rows || 1), ROW.most / Math.min(scale, 1));
  const left = (size.width - widthAt(across)) / 2 - extent(across)[0];
  const top = (size.height - rows * down - above - below) / 2 + above;
  const places = vertices.map(({ column, row }, v) => ({
    x: left + across * column,
    y: top + down * row,
    outward: bearings[v].outward,
    side: sides[v],
  }));
  return { places, ...size, shrinkage: (scale * USUAL_FONT_SIZE) / unit };
}

// Outward is away from the parent, where no edge is in the way.
function bearingsOf(vertex, vertices, edges) {
  const { column, row } = vertices[vertex];
  const neighbours = edges
    .filter(({ ends }) => ends.includes(vertex))
    .map(({ ends }) => vertices[ends[0] + ends[1] - vertex]);
  return {
    outward: neighbours.find((other) => other.row < row)?.column > column ? -1 : 1,
    isLeaf: !neighbours.some((other) => other.row > row),
  };
}

// The gap between columns that each two vertices of a row need for the tables between them.
function gapsForTables(vertices, sides) {
  return vertices.flatMap((a, u) =>
    vertices.flatMap((b, v) => {
      if (a.row !== b.row || a.column >= b.column) return [];
      const tables = (sides[u] > 0) + (sides[v] < 0);
      return [(2 * RADIUS + 4 + tables * TABLE_ROOM) / (b.column - a.column)];
    }),
  );
}
