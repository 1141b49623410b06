// The table of an answer: sorting, paging and CSV.

import { button, byId, element } from "./dom.js";

/** @typedef {null | number | bigint | string} Cell */

const PAGE = 500;

/** @type {{columns: string[], rows: Cell[][], shown: number, column: number, descending: boolean}} */
let view = { columns: [], rows: [], shown: 0, column: -1, descending: false };

/**
 * Orders cells as SQL does: NULL, then numbers, then text.
 * @param {Cell} a
 * @param {Cell} b
 * @returns {number}
 */
function compare(a, b) {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  if (typeof a === "string" && typeof b === "string") return a.localeCompare(b);
  if (typeof a === "string" || typeof b === "string") return typeof a === "string" ? 1 : -1;
  return Number(a > b) - Number(a < b);
}

/**
 * @param {Cell} cell
 * @returns {string}
 */
function kindOf(cell) {
  return cell === null ? "null" : typeof cell === "string" ? "" : "number";
}

/**
 * @param {number} column
 * @returns {void}
 */
function sortBy(column) {
  view.descending = view.column === column && !view.descending;
  view.column = column;
  view.rows.sort((a, b) => compare(a[column], b[column]) * (view.descending ? -1 : 1));
  draw();
  byId("rows").querySelectorAll("button")[column].focus();
}

/** @returns {void} */
function draw() {
  const rows = view.rows.slice(0, view.shown);
  const headings = view.columns.map((name, column) => {
    const isNumeric = rows.some((row) => kindOf(row[column]) === "number");
    const heading = element("th", isNumeric ? "number" : "", button(name, () => sortBy(column)));
    if (column === view.column) heading.setAttribute("aria-sort", view.descending ? "descending" : "ascending");
    return heading;
  });
  const body = element("tbody", "");
  for (const row of rows) {
    body.append(element("tr", "", ...row.map((cell) => element("td", kindOf(cell), cell === null ? "NULL" : String(cell)))));
  }
  byId("rows").replaceChildren(element("thead", "", element("tr", "", ...headings)), body);
  byId("more").hidden = rows.length === view.rows.length;
  byId("shown").textContent = byId("more").hidden ? "" : `the first ${rows.length} of ${view.rows.length}`;
}

/**
 * @param {string[]} columns
 * @param {Cell[][]} rows
 * @returns {void}
 */
export function showRows(columns, rows) {
  view = { columns, rows, shown: PAGE, column: -1, descending: false };
  draw();
}

/** @returns {void} */
export function showMore() {
  view.shown *= 2;
  draw();
}

/**
 * Writes a cell as CSV. A download is likely to be opened in a spreadsheet, so formulas are escaped.
 * @param {Cell} cell
 * @returns {string}
 */
function csvCell(cell) {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  return `"${/^[=+\-@\t\r]/.test(cell) ? "'" : ""}${cell.replace(/"/g, '""')}"`;
}

/** @returns {void} */
export function download() {
  const lines = [view.columns, ...view.rows].map((row) => `${row.map(csvCell).join(",") || '""'}\r\n`);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", lines.join("")], { type: "text/csv" }));
  link.download = "formsql.csv";
  link.click();
  URL.revokeObjectURL(link.href);
}
