// The details of one word, with the corrections that can be made to it, or of one relation.

import { $, button, fill, h } from "./dom.js";
import { link } from "./places.js";
import { latest } from "./server.js";
import { correct, emit, on, slice, store } from "./store.js";

const options = latest("word");
let shown = null; // where the word starts that is being inspected

function close() {
  const opener = document.querySelector(`[data-key="word-${shown}"]`);
  shown = null;
  fill($("inspector"));
  opener?.focus();
}

function show(title, ...children) {
  const heading = h("h2", {}, h("span", { class: "title" }, title), button("×", close, { class: "close", "aria-label": "Close" }));
  fill($("inspector"), h("div", { class: "card" }, heading, children));
}

function reasons(numbers, describes) {
  return h("ol", { class: "reasons" }, numbers.map((number) => {
    const step = store.result.steps[number];
    return step && h("li", {},
      button(step.rule, () => emit("step", number), { class: "link rule", title: "Show this step" }),
      h("div", {}, step.reason),
      step.changes.filter(describes).map((change) => h("code", {}, change.text)),
      link(step.place));
  }));
}

export function inspectRelation(relation, label) {
  shown = null;
  show(`Why ${relation.label}?`, h("p", {}, h("code", {}, label), relation.confidence !== null && h("span", { class: "muted" }, ` confidence ${relation.confidence.toFixed(2)}`)), reasons(relation.steps, (change) => change.kind === "case"));
  $("inspector").focus();
}

function reshaping(word) {
  const { start, end } = word;
  const next = store.result.words.find((other) => other.start >= end);
  const letters = [...slice(store.result.text, start, end)];
  const borders = letters.map((_, at) => at).filter((at) => at && (letters.includes(" ") ? letters[at] === " " : true));
  const split = h("select", { "aria-label": "Where to split" },
    borders.map((at) => h("option", { value: start + at }, `${letters.slice(0, at).join("")} | ${letters.slice(at).join("").trim()}`)));
  const act = (label, correction) => button(label, () => correct({ start, end, value: "", ...correction() }), { "data-key": label });
  return h("div", { class: "actions" },
    act("Temporary word", () => ({ kind: "temporary" })),
    act("Disregard", () => ({ kind: "disregard" })),
    next && act(`Join with “${next.text}”`, () => ({ kind: "join", end: next.end })),
    borders.length > 0 && h("span", { class: "joined" }, split, act("Split", () => ({ kind: "split", start: +split.value, end: +split.value, value: word.text }))));
}

function choice(label, correction, chosen, detail) {
  const attributes = { class: "choice", "aria-pressed": String(chosen), "data-key": correction.value };
  return button([h("b", {}, label), detail && h("small", {}, detail)], () => correct(correction), attributes);
}

function choices(word, readings) {
  const current = readings.find((reading) => word.readings.includes(reading.label)) ?? readings.find((reading) => reading.senses.some((sense) => sense.uw === word.concept));
  return [
    readings.length > 1 && [h("h3", {}, "Reading"), h("div", { class: "readings" }, readings.map((one) => choice(one.label, one.correction, one === current)))],
    current?.senses.length > 1 && [h("h3", {}, "Sense"),
      h("div", { class: "senses" }, current.senses.map((sense) => choice(sense.uw, sense.correction, sense.uw === word.concept, sense.gloss)))],
  ];
}

async function drawWord() {
  const start = shown;
  const word = store.result?.words?.find((one) => one.start <= start && start < one.end);
  if (!word) return fill($("inspector"));
  const { readings } = await options({ ...store.asked, start: word.start });
  if (shown !== start || !store.result?.steps) return;
  const own = (change) => change.node === word.id;
  const numbers = store.result.steps.flatMap((step, number) => (step.changes.some(own) ? [number] : []));
  show(word.text, choices(word, readings), h("h3", {}, "Word"), reshaping(word),
    numbers.length > 0 && h("details", {}, h("summary", {}, "Why is it read this way?"), reasons(numbers, own)));
}

export async function inspectWord(start) {
  shown = start;
  await drawWord();
  $("inspector").focus();
}

let text;

on("result", () => {
  if (store.result?.text !== text) [shown, text] = [null, store.result?.text];
  if (shown === null) fill($("inspector"));
  else drawWord();
});

$("inspector").addEventListener("keydown", (event) => event.key === "Escape" && close());
