// Charts of what came from the cache and what from the sites, for one statement and over time.

import { byId, counted, element } from "./dom.js";

/**
 * @typedef {{source: string, condition: string, match: string, cached_rows: number, fetched_rows: number,
 *            views: string[], searches: string[]}} Portion
 * @typedef {[number, number, number]} Sample the time, and the requests sent and saved until then
 */

const PLOT = { left: 34, right: 316, top: 8, bottom: 92 };

/**
 * @param {Portion} portion
 * @param {number} maxRows the rows of the longest bar
 * @returns {HTMLElement}
 */
function portionItem(portion, maxRows) {
  const isHit = portion.searches.length === 0 && portion.fetched_rows === 0;
  const bar = element("div", "bar");
  const item = element("li", "", element("code", "", `${portion.source}: ${portion.condition}`), " ",
                       element("span", "hint", `${portion.match} match`), bar);
  const sides = [
    { name: "cache", rows: portion.cached_rows, conditions: portion.views, verb: "held", isUsed: isHit },
    { name: "site", rows: portion.fetched_rows, conditions: portion.searches, verb: "missing", isUsed: false },
  ];
  for (const side of sides.filter((each) => each.isUsed || each.rows > 0 || each.conditions.length > 0)) {
    const segment = element("span", side.name, `${side.name}: ${counted(side.rows, "row")}`);
    segment.style.flexBasis = `${100 * side.rows / maxRows}%`;
    bar.append(segment);
    const conditions = side.conditions.filter((condition) => condition !== portion.condition);
    if (conditions.length > 0) item.append(element("div", `detail ${side.name}`, `${side.verb}: ${conditions.join("; ")}`));
  }
  return item;
}

/**
 * @param {Portion[]} portions
 * @returns {void}
 */
export function showPortions(portions) {
  const maxRows = Math.max(1, ...portions.map((portion) => portion.cached_rows + portion.fetched_rows));
  byId("portions").replaceChildren(...portions.map((portion) => portionItem(portion, maxRows)));
  byId("origin").hidden = portions.length === 0;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 * @returns {SVGElement}
 */
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/**
 * @param {Sample[]} samples
 * @returns {void}
 */
export function showHistory(samples) {
  const [end, sent, saved] = samples.length > 0 ? samples[samples.length - 1] : [0, 0, 0];
  byId("savings").replaceChildren(element("strong", "cache", `about ${saved} saved`), " and ", element("strong", "site", `${sent} sent`));
  byId("history").toggleAttribute("hidden", samples.length < 2);
  if (samples.length < 2) return;
  const start = samples[0][0];
  const maxCount = Math.max(1, sent, saved);
  /** @type {(series: number) => string} */
  const points = (series) => samples.map((sample) => [
    PLOT.left + (PLOT.right - PLOT.left) * (sample[0] - start) / Math.max(1, end - start),
    PLOT.bottom - (PLOT.bottom - PLOT.top) * sample[series] / maxCount,
  ].join()).join(" ");
  byId("history").replaceChildren(
    shape("polyline", { class: "axis", points: `${PLOT.left},${PLOT.top} ${PLOT.left},${PLOT.bottom} ${PLOT.right},${PLOT.bottom}` }),
    shape("polyline", { class: "site", points: points(1) }),
    shape("polyline", { class: "cache", points: points(2) }),
    shape("text", { x: PLOT.left - 4, y: PLOT.top + 4, "text-anchor": "end" }, maxCount.toLocaleString("en", { notation: "compact" })),
    shape("text", { x: PLOT.left - 4, y: PLOT.bottom, "text-anchor": "end" }, "0"),
    shape("text", { x: PLOT.left, y: PLOT.bottom + 14 }, new Date(start).toLocaleTimeString()),
    shape("text", { x: PLOT.right, y: PLOT.bottom + 14, "text-anchor": "end" }, new Date(end).toLocaleTimeString()));
}
