// The console's calls to the formsql server.

import { byId } from "./dom.js";

/**
 * A JSON reviver that turns an integer too large for a double into a BigInt, if the browser supplies its
 * source text.
 * @param {string} _key
 * @param {unknown} value
 * @param {{source?: string}} [context]
 * @returns {unknown}
 */
function exactly(_key, value, context) {
  const digits = context && context.source;
  return typeof value === "number" && !Number.isSafeInteger(value) && digits && /^-?\d+$/.test(digits) ? BigInt(digits) : value;
}

/**
 * Sends a GET, or a POST if there is a `body`. Throws the server's message if the request fails.
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function call(path, body) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    body: body && JSON.stringify(body),
  }).catch(() => Promise.reject(new Error("The server does not answer.")));
  const answer = JSON.parse(await response.text(), exactly);
  byId("login").hidden = response.status !== 401;
  if (response.status === 401) {
    byId("token").focus();
    throw new Error(token ? "That is not this server's token." : "This server needs its token.");
  }
  if (!response.ok) throw new Error(answer.error);
  return answer;
}
