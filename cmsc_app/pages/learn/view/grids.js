// Tables over k and l, side by side. A cell with a `pick` is a button.

function addCell(row, cell, pick) {
  const slot = add(row, "td");
  if (!cell) return;
  const { empty, picked, source } = cell;
  const attributes = { class: classes({ cell: true, empty, picked, source }) };
  if (!cell.pick) return add(slot, "span", attributes, cell.text);
  const button = add(slot, "button", attributes, cell.text);
  button.setAttribute("aria-label", cell.description);
  button.setAttribute("aria-pressed", picked);
  button.dataset.id = cell.pick.join("-");
  button.onclick = () => pick(cell.pick);
}

function addGrid(board, grid, pick) {
  const table = add(board, "table", { class: classes({ result: grid.result }) });
  const caption = add(table, "caption");
  add(caption, "b", {}, grid.title);
  add(caption, "small", {}, grid.caption);
  const head = add(table, "tr");
  add(head, "td");
  for (const text of grid.columns) add(head, "th", { scope: "col" }, text);
  for (const { heading, cells } of grid.rows) {
    const row = add(table, "tr");
    add(row, "th", { scope: "row" }, heading);
    for (const cell of cells) addCell(row, cell, pick);
  }
}

export default function (component) {
  const { parentElement, data } = component;
  const pick = picker(component);
  redraw(parentElement, (board) => {
    for (const grid of data.grids) addGrid(add(board, "section"), grid, pick);
  });
}
