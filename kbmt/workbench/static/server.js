// Calls to the server. The token comes in the address that `kbmt serve` prints, and serves every tab.

import { prompted } from "./dom.js";

function takeToken() {
  const given = location.hash.match(/token=([\w-]+)/);
  if (!given) return;
  localStorage.token = given[1];
  history.replaceState(null, "", location.pathname);
}

takeToken();
addEventListener("hashchange", takeToken);

/** Rejects with an error that has the `status`, and the `problem` with its place. */
export async function call(route, data = {}) {
  const headers = { "Content-Type": "application/json", "X-Kbmt-Token": localStorage.token ?? "" };
  const response = await fetch(`ui/${route}`, { method: "POST", headers, body: JSON.stringify(data) }).catch(() => null);
  if (response?.ok) return response.json();
  if (response?.status === 401) {
    const typed = await prompted("Saving needs the token", "Paste the address that kbmt serve printed.", "", "Save");
    if (typed) {
      localStorage.token = typed.split("token=").pop().replace(/[^\w-]/g, "");
      return call(route, data);
    }
  }
  const silent = { message: response ? response.statusText : "the server does not answer; is kbmt serve still running?" };
  const problem = (await response?.json().catch(() => null))?.error ?? silent;
  throw Object.assign(new Error(problem.message), { problem, status: response?.status });
}

/** A caller whose answer never comes if it has been called again since. */
export function latest(route) {
  let count = 0;
  return (data) => {
    const number = ++count;
    return new Promise((resolve, reject) => {
      const unlessStale = (settle) => (value) => number === count && settle(value);
      call(route, data).then(unlessStale(resolve), unlessStale(reject));
    });
  };
}
