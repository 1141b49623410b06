import { byId } from "./dom.js";

/**
 * Keeps the digits of an integer that a double cannot hold, where the browser tells them.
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
 * Posts `body` if there is one. A refusal is thrown, with the server's message.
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
