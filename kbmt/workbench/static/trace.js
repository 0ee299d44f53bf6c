// Stepping through the firings, with the sentence's state and the rule's source at each.

import { $, button, fill, h, reveal } from "./dom.js";
import { highlighted } from "./highlight.js";
import { treePicture } from "./pictures.js";
import { BUILT_IN, explanation, link, problem } from "./places.js";
import { call, latest } from "./server.js";
import { correct, emit, on, store } from "./store.js";

const TITLES = { text: "Cut the text into pieces", "look-up": "Look the words up", correction: "Your correction" };
const files = new Map();
const whyNot = latest("why-not");
let at = 0;
let text;

const steps = () => store.result?.steps ?? [];
const title = (step) => step.rule ?? TITLES[step.kind] ?? `After ${step.stage}`;

/** A rule runs to the next line that starts at the margin. In the other notations that is its next line. */
function excerpt(file, line) {
  const lines = file.text.split("\n");
  const length = lines.slice(line).findIndex((later) => !/^\s+\S/.test(later));
  return lines.slice(line - 1, line + Math.max(0, length)).join("\n");
}

async function drawSource(step) {
  if (!step?.place) return fill($("source"));
  const { name, line } = step.place;
  if (!files.has(name)) files.set(name, call("file", { name }));
  const file = await files.get(name);
  if (steps()[at] !== step) return;
  const edit = button("Edit this rule", () => emit(name.startsWith(BUILT_IN) ? "copy" : "open", step.place));
  fill($("source"), h("h2", {}, link(step.place), edit), h("pre", { class: "code wrapped" }, highlighted(excerpt(file, line), file.syntax)));
}

function rows(word) {
  const readings = word.readings.length > 3 ? [...word.readings.slice(0, 2), `and ${word.readings.length - 2} more`] : word.readings;
  const concept = word.readings.length < 2 && word.concept;
  return [...readings.map((one) => [one, "reading"]), ...(concept ? [[concept, "concept"]] : []), ...word.features.slice(0, 9).map((one) => [one, "feature"])];
}

function drawState(step, before) {
  if (!step?.state) return fill($("state"), !step && h("p", { class: "muted" }, store.result ? "There are no steps here: only the analysis of a sentence into a graph is traced." : "Type a sentence above."));
  const known = (before?.state ?? step.state).links.map((one) => JSON.stringify(one));
  const fresh = step.state.links.filter((one) => !known.includes(JSON.stringify(one))).map((one) => one.id);
  fill($("state"), treePicture(step.state, rows, { current: step.node, changed: step.changes.map((change) => change.node), fresh }));
  const [box, current] = [$("state").firstChild, $("state").querySelector(".current, .changed")];
  if (current) box.scrollLeft += current.getBoundingClientRect().left - box.getBoundingClientRect().left - box.clientWidth / 2;
}

function drawStep(step) {
  const choose = (one) => button(one.kind === "block" ? "Block this rule here" : `Choose ${one.value}`, () => correct(one), { "data-key": one.kind });
  fill($("step"), step && [
    h("div", { class: "muted" }, [`Step ${at + 1} of ${steps().length}`, step.stage, step.phase, step.word && `at “${step.word}”`].filter(Boolean).join(" · ")),
    h("h2", { class: "title" }, title(step)),
    step.reason && h("p", {}, step.reason),
    h("ul", { class: "changes" }, step.changes.map((change) => h("li", {}, h("code", {}, change.text)))),
    explanation(step.lines),
    h("div", { class: "actions" }, step.choices.map(choose)),
  ]);
}

function go(number) {
  at = Math.max(0, Math.min(number, steps().length - 1));
  const step = steps()[at];
  $("slider").value = at;
  $("steps").querySelector("[aria-selected=true]")?.setAttribute("aria-selected", "false");
  $("steps").setAttribute("aria-activedescendant", `step-${at}`);
  $(`step-${at}`)?.setAttribute("aria-selected", "true");
  if (step) reveal($("steps"), $(`step-${at}`));
  drawState(step, steps()[at - 1]);
  drawStep(step);
  drawSource(step);
}

on("result", () => {
  files.clear();
  if (store.result?.text !== text) [at, text] = [0, store.result?.text];
  fill($("steps"), steps().map((step, number, all) => [
    step.stage !== all[number - 1]?.stage && h("h3", { role: "presentation" }, step.stage),
    h("div", { role: "option", id: `step-${number}`, "aria-selected": "false", onclick: () => go(number) }, h("span", {}, title(step)), h("small", {}, step.word)),
  ]));
  const rules = Object.entries(store.result?.rules ?? {});
  fill($("rules"), rules.map(([name, label]) => h("option", { value: name }, label !== name && label)));
  fill($("verdict"));
  $("why-not").hidden = !rules.length;
  $("slider").max = Math.max(0, steps().length - 1);
  go(at);
});

on("view", (name) => name === "trace" && go(at));

on("step", (number) => {
  at = number;
  emit("show", "trace");
  $("steps").focus();
});

$("back").onclick = () => go(at - 1);
$("forward").onclick = () => go(at + 1);
$("slider").oninput = () => go(+$("slider").value);

$("steps").addEventListener("keydown", (event) => {
  const move = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, Home: -Infinity, End: Infinity }[event.key];
  if (!move) return;
  event.preventDefault();
  go(at + move);
});

$("why-not").addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    fill($("verdict"), explanation((await whyNot({ ...store.asked, rule: $("missed").value.trim() })).lines));
  } catch (error) {
    fill($("verdict"), h("p", { class: "notice" }, problem(error.problem)));
  }
});
