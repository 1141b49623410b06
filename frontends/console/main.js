// The web console's entry point: it lists the sources, runs statements and binds the controls.

import { button, byId, counted, element, say } from "./dom.js";
import { showHistory, showPortions } from "./pictures.js";
import { download, showMore, showRows } from "./rows.js";
import { call } from "./server.js";

/** @typedef {{name: string, about: string, example: string, columns: string[][]}} Source */

const editor = /** @type {HTMLTextAreaElement} */ (byId("sql"));
const planned = /** @type {HTMLDetailsElement} */ (byId("planned"));
let latest = 0; // This numbers the statements, so that a late answer is dropped.

/**
 * @param {Source} source
 * @returns {HTMLElement}
 */
function sourceItem(source) {
  const rows = source.columns.map(([name, type, form, accepts, domain]) => element("tr", "",
    element("td", "", element("code", "", name), element("small", "", type)),
    element("td", "", form, accepts ? "; takes " : "", element("code", "", accepts), element("small", "", domain))));
  const item = element("details", "", element("summary", "", source.name), element("p", "", source.about), element("table", "", ...rows));
  if (source.example) {
    item.append(button("Start a statement", () => {
      editor.value = source.example;
      editor.focus();
    }));
  }
  return item;
}

/** @returns {Promise<void>} */
async function load() {
  /** @type {Source[]} */
  const sources = await call("console/sources");
  say("error", "");
  byId("sources").replaceChildren(...sources.map(sourceItem));
  if (sources.length === 0) byId("sources").append("None. Start the server with --sources.");
  if (sources.length > 0) byId("sources").children[0].setAttribute("open", "");
  if (!editor.value) editor.value = sessionStorage.getItem("sql") || (sources.length > 0 ? sources[0].example : "");
  showHistory(await call("console/history"));
}

/**
 * Explains the statement and, if `runs`, runs it. The plan comes first, since running changes it.
 * @param {boolean} runs
 * @returns {Promise<void>}
 */
async function ask(runs) {
  const ticket = ++latest;
  const sql = editor.value;
  sessionStorage.setItem("sql", sql);
  for (const id of ["error", "warnings", "origin", "planned", "answer"]) byId(id).hidden = true;
  say("status", "Working\u2026");
  const { plan } = await call("explain", { sql });
  const answer = runs ? await call("query", { sql, portions: true }) : null;
  if (ticket !== latest) return;
  say("plan", plan);
  planned.hidden = false;
  planned.open = !runs;
  if (!answer) return say("status", "Nothing was sent.");
  const { rows, requests, elapsed_ms: milliseconds, complete } = answer.stats;
  say("status", `${counted(rows, "row")}, ${counted(requests, "request")}, ${milliseconds.toFixed(1)} ms`);
  say("warnings", [...(complete ? [] : ["The answer may be incomplete."]), ...(answer.warnings || [])].join("\n"));
  showPortions(answer.portions);
  showRows(answer.columns, answer.rows);
  byId("answer").hidden = false;
  showHistory(await call("console/history"));
}

/**
 * @param {Promise<void>} work
 * @returns {void}
 */
function reporting(work) {
  const ticket = latest;
  work.catch((error) => {
    if (ticket !== latest) return;
    say("status", "");
    say("error", error.message);
  });
}

/**
 * @param {string} theme
 * @returns {void}
 */
function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  byId("theme").textContent = theme === "dark" ? "Light" : "Dark";
}

byId("ask").addEventListener("submit", (event) => {
  event.preventDefault();
  reporting(ask(true));
});
byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", /** @type {HTMLInputElement} */ (byId("token")).value.trim());
  reporting(load());
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  reporting(ask(!event.shiftKey));
});
byId("explain").addEventListener("click", () => reporting(ask(false)));
byId("more").addEventListener("click", showMore);
byId("download").addEventListener("click", download);
byId("theme").addEventListener("click", () => {
  const theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  localStorage.setItem("theme", theme);
  setTheme(theme);
});

setTheme(localStorage.getItem("theme") || (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light"));
reporting(load());
