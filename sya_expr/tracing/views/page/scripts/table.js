// The step table that a textbook prints. It follows the step, and a click on a row goes there.
import { copyBy } from "./clipboard.js";
import { add, byId, fillRows, markCurrent, reveal } from "./dom.js";

export function loadTable(record, goToFrame) {
  const { head, rows, columnOfCalls, text, markdown } = record.table;
  fillRows(byId("table-head"), [["Step", ...head]], "th");
  fillRows(
    byId("table"),
    rows.map((cells, position) => [position + 1, ...cells]),
  );
  for (const [position, row] of [...byId("table").children].entries()) {
    row.classList.toggle("passes", Boolean(record.folds?.[position].isSkipped));
    if (columnOfCalls !== null) cutFromTheLeft(row.children[columnOfCalls + 1]); // after that of the step
    row.addEventListener("click", () => {
      const isSelectingText = !getSelection().isCollapsed;
      if (!isSelectingText) goToFrame(position + 1);
    });
  }
  byId("copy-text").onclick = () => copyBy(byId("copy-text"), text);
  byId("copy-markdown").onclick = () => copyBy(byId("copy-markdown"), markdown);
}

/** Descent's calls are too many for a cell, and the newest matter most. */
function cutFromTheLeft(cell) {
  const text = cell.textContent;
  cell.replaceChildren();
  cell.className = "newest-in-view";
  cell.title = text;
  add(cell, "bdi", text).dir = "ltr";
}

export function drawTable({ moves, isInParser }, hidesWhatIsToCome) {
  const rows = [...byId("table").children];
  for (const [position, row] of rows.entries()) row.hidden = hidesWhatIsToCome && position >= moves;
  markCurrent(byId("table"), isInParser ? moves - 1 : -1);
  if (moves === 0) byId("table-box").scrollTop = 0;
  const lastShown = rows.slice(0, moves).findLast((row) => row.offsetHeight > 0);
  reveal(byId("table-box"), lastShown, byId("table-head").offsetHeight);
}
