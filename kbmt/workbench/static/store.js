// What this tab is working on, and the events by which the views hear of it.

import { call, latest } from "./server.js";

const listeners = {};
const tabs = new BroadcastChannel("kbmt");
const analyse = latest("analyse");

export const on = (event, listener) => (listeners[event] ??= []).push(listener);
export const emit = (event, ...values) => listeners[event]?.forEach((listener) => listener(...values));

/** `asked` is all that the server needs to know to make the `result` again. */
export const store = {
  project: null,
  asked: { setup: "", text: "", sentence: 0, corrections: [], ...JSON.parse(sessionStorage.asked ?? "{}") },
  result: null,
  error: null,
};

export async function run(changes = {}) {
  Object.assign(store.asked, changes);
  if (store.asked.text.length < 100_000) sessionStorage.asked = JSON.stringify(store.asked);
  document.body.setAttribute("aria-busy", "true");
  try {
    [store.result, store.error] = [store.asked.text.trim() ? await analyse(store.asked) : null, null];
  } catch (error) {
    [store.result, store.error] = [null, error.problem];
  }
  document.body.setAttribute("aria-busy", "false");
  emit("result");
}

let setAside = []; // the corrections to the text's other sentences

export function ask(text, setup = store.asked.setup) {
  setAside = [];
  return run({ setup, text, sentence: 0, corrections: [] });
}

export function turnTo(sentence) {
  setAside[store.asked.sentence] = store.asked.corrections;
  return run({ sentence, corrections: setAside[sentence] ?? [] });
}

const ABOUT_A_WORD = ["reading", "sense", "temporary", "disregard", "join"];

/** Whether a new correction takes the place of an old one. A sense may follow a reading, and either a join. */
function supersedes(fresh, old) {
  if (fresh.kind === "split") return old.kind === "split" ? old.start === fresh.start : old.start < fresh.start && fresh.start < old.end;
  if (old.kind === "split") return fresh.start < old.start && old.start < fresh.end;
  if (!ABOUT_A_WORD.includes(fresh.kind)) return old.start === fresh.start && old.value === fresh.value;
  if (!ABOUT_A_WORD.includes(old.kind) || old.end <= fresh.start || fresh.end <= old.start) return false;
  if (old.kind === "join") return fresh.kind === "join";
  return !(old.kind === "reading" && fresh.kind === "sense" && old.value.split(" ").includes(fresh.value.split(" ")[0]));
}

export const correct = (fresh) => run({ corrections: [...store.asked.corrections.filter((old) => !supersedes(fresh, old)), fresh] });

export async function loadProject() {
  store.project = await call("project");
  const ids = store.project.setups.map((setup) => setup.id);
  if (!ids.includes(store.asked.setup)) store.asked.setup = ids[0];
  emit("project");
}

/** After this tab has written a file. */
export async function saved(name, changes) {
  tabs.postMessage(name);
  await run(changes);
  emit("saved", name);
  await loadProject();
}

tabs.onmessage = async () => {
  await run();
  await loadProject();
};

/** The server counts characters, and JavaScript counts halves of some. */
export const slice = (text, start, end) => [...text].slice(start, end).join("");
