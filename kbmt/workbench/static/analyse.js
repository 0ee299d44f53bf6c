// The view of a result: words, graph, tree and translations.

import { $, button, card, counted, fill, h, toast } from "./dom.js";
import { inspectRelation, inspectWord } from "./inspector.js";
import { graphPicture, spanning, treePicture } from "./pictures.js";
import { link, problem } from "./places.js";
import { call } from "./server.js";
import { emit, on, saved, store } from "./store.js";

const SAMPLES = ["The old farmer didn't give Mary two apples.", "He swung the bat.", "If it rains, Ann will read the book that Bob wrote."];

/** Of a reading such as "give verb preterite", or an entry such as ("dog",[[dog]],LEX=N). */
function category({ text, lemma, readings: [reading = ""] }) {
  if (reading.startsWith("(") && text !== "(") return reading.match(/LEX=(\w+)/)?.[1];
  const told = lemma.toLowerCase() === text.toLowerCase() ? reading.slice(lemma.length) : reading;
  return told.replace(/ base\b| punct\b| (?:row|slot)=\S+/g, "");
}

function wordCard(word, graph) {
  const node = graph.nodes.find((one) => one.span?.[0] === word.start && !one.uw.startsWith(":"));
  const corrected = store.asked.corrections.some((one) => one.kind !== "prefer" && one.start >= word.start && one.start < word.end);
  const attributes = { class: `word-card ${node ? "" : "absorbed"} ${corrected ? "corrected" : ""}`, "data-key": `word-${word.start}` };
  return button(
    [h("b", {}, word.text), h("small", {}, category(word)), h("small", { class: "concept" }, node?.uw)],
    () => inspectWord(word.start),
    { ...attributes, ...spanning(word.start, word.end) },
  );
}

const mostlyGuessed = ({ graph }) => graph.unknown.filter((word) => !word.endsWith("name)")).length > Math.max(1, graph.nodes.length / 3);

function status(result) {
  const { graph, invalid } = result;
  if (invalid) return h("span", { class: `badge ${invalid.length ? "bad" : "good"}` }, invalid.length ? "invalid" : "valid");
  if (mostlyGuessed(result)) return h("span", { class: "badge mild" }, "mostly guessed");
  return h("span", { class: `badge ${graph.incomplete ? "bad" : "good"}` }, graph.incomplete ? "incomplete" : "complete");
}

function meaning(result) {
  const { graph, words, steps } = result;
  const remarks = [
    mostlyGuessed(result) && h("p", { class: "notice mild" }, "Is the menu beside the sentence set to its language?"),
    ...(result.invalid ?? [graph.incomplete && { message: graph.incomplete }]).filter(Boolean)
      .map((one) => h("p", { class: "notice" }, one.line ? `Line ${one.line}: ` : "", one.message)),
    ...[...graph.unknown.map((word) => `Unknown: ${word}`), ...(result.warnings ?? [])].map((text) => h("p", { class: "notice mild" }, text)),
  ];
  const actions = { onNode: words?.length && ((node) => inspectWord(node.span[0])), onRelation: steps && inspectRelation };
  return card(["Meaning ", status(result)], remarks, graph.nodes.length > 0 && graphPicture(graph, actions));
}

function parses(parse) {
  return card([parse.text, " ", h("span", { class: `badge ${parse.trees.length ? "good" : "bad"}` }, `${parse.count} parse${parse.count === "1" ? "" : "s"}`)],
    parse.unknown.length > 0 && h("p", { class: "notice" }, `Unknown: ${parse.unknown.join(", ")}`),
    parse.error && h("p", { class: "notice" }, parse.error),
    [...parse.trees, parse.phrases.join("\n")].filter(Boolean).map((tree) => h("pre", { class: "plain" }, tree)));
}

function languageName(code) {
  try {
    return new Intl.DisplayNames(["en"], { type: "language" }).of(code);
  } catch {
    return code;
  }
}

export const setupName = ({ id, label }) => label || languageName(id);

const postEdits = new Map(); // those not yet remembered, by language and graph

function translation(found) {
  const key = `${found.to} ${store.result.graph.unl}`;
  const name = found.editable ? languageName(found.to) : found.to;
  const input = h("textarea", { rows: 1, lang: found.editable && found.to, "aria-label": name, readonly: !found.editable, "data-key": `to-${found.to}` }, postEdits.get(key) ?? found.text);
  const keep = h("button", { class: "primary", hidden: input.value === found.text }, "Remember this translation");
  const onsubmit = async (event) => {
    event.preventDefault();
    if (input.value === found.text) return;
    const file = await call("memorise", { ...store.asked, to: found.to, translation: input.value });
    postEdits.delete(key);
    await saved(file.name);
    toast("The translation is in the memory, ", link(file));
  };
  const oninput = () => {
    keep.hidden = input.value === found.text;
    if (keep.hidden) postEdits.delete(key);
    else postEdits.set(key, input.value);
  };
  const form = h("form", { class: "translation", onsubmit, oninput },
    h("span", { class: "muted" }, name), input, keep,
    [found.error, ...found.notes].filter((note) => note && !note.startsWith("incomplete: no rule joins")).map((note) => h("small", {}, note)),
    found.problems.map((one) => h("p", { class: "notice" }, problem(one))));
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  });
  return form;
}

function welcome() {
  const samples = store.asked.setup === "en" ? SAMPLES : [];
  return h("div", { class: "card welcome" },
    h("h2", {}, "What does a sentence mean, and why?"),
    h("p", {}, "Type one above. Every part of its graph leads back to the rule that made it, and whatever you correct can become a rule of your own."),
    samples.map((text) => button(text, () => emit("try", text), { class: "chip" })));
}

on("result", () => {
  const result = store.result ?? {};
  const { words, graph, tree, translations } = result;
  fill($("results"),
    !store.result && !store.error && welcome(),
    words?.length > 0 && h("div", { class: "words", role: "group", "aria-label": "Words" }, words.map((word) => wordCard(word, graph))),
    graph && meaning(result),
    tree?.words.length > 0 && card(["Dependencies ", h("span", { class: "muted" }, `after ${counted(result.steps.filter((step) => step.rule && step.kind !== "weighed" && step.stage !== "concepts").length, "firing")}`)],
      treePicture(tree, (word) => word.features.filter((name) => name.startsWith("prep=")).map((name) => [name.slice(5), "feature"]))),
    result.parses?.map(parses));
  fill($("translations"), translations?.length > 0 && card("Translations", translations.map(translation)));
  fill($("unl"), graph?.unl && card("UNL", h("div", { class: "explanation" }, graph.unl.split("\n").map((line) => h("div", {}, line)))));
});
