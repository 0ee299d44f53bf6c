// The frame of the page: the views, the sentence, and notices.

import { setupName } from "./analyse.js";
import "./dictionary.js";
import { $, button, fill, h, toast } from "./dom.js";
import "./files.js";
import "./learn.js";
import { problem } from "./places.js";
import "./rerun.js";
import { call } from "./server.js";
import { ask, emit, loadProject, on, run, store, turnTo } from "./store.js";
import "./trace.js";

const VIEWS = ["analyse", "trace", "edit", "dictionary"];

function show(name) {
  for (const view of VIEWS) {
    $(view).hidden = view !== name;
    $(`tab-${view}`).setAttribute("aria-selected", String(view === name));
  }
  sessionStorage.view = name;
  emit("view", name);
}

VIEWS.forEach((view, at) => {
  $(`tab-${view}`).onclick = () => show(view);
  $(`tab-${view}`).title = `Alt+${at + 1}`;
  $(`tab-${view}`).onkeydown = (event) => {
    const next = VIEWS[at + ({ ArrowRight: 1, ArrowLeft: -1 }[event.key] ?? NaN)];
    if (!next) return;
    show(next);
    $(`tab-${next}`).focus();
  };
});

addEventListener("keydown", (event) => {
  const view = event.altKey && !event.ctrlKey && VIEWS[event.code.match(/^Digit(\d)$/)?.[1] - 1];
  if (!view || document.querySelector("dialog")) return;
  event.preventDefault();
  show(view);
  ({ analyse: $("sentence"), trace: $("steps"), edit: $("editor").lastChild, dictionary: $("query") })[view].focus();
});

$("ask").addEventListener("submit", (event) => {
  event.preventDefault();
  if ($("sentence").value === store.asked.text) run();
  else ask($("sentence").value);
});

$("sentence").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  $("ask").requestSubmit();
});

$("setup").onchange = () => ask($("sentence").value, $("setup").value);

on("show", show);

on("try", (text) => {
  show("analyse");
  ask(text);
});

on("project", () => {
  $("project").textContent = store.project.name;
  document.title = `${store.project.name} · kbmt`;
  fill($("setup"), store.project.setups.map((setup) => h("option", { value: setup.id }, setupName(setup))));
  $("setup").value = store.asked.setup;
});

let typed; // the text last put into the box, which is left alone while the user is writing another

on("result", () => {
  const { sentences = [], problems = [], listed, refusal, whole } = store.result ?? {};
  if (typed !== store.asked.text) $("sentence").value = typed = store.asked.text;
  const pick = (text, at) => button(text, () => turnTo(at), { class: "chip", "aria-pressed": String(at === store.asked.sentence), "data-key": at + 1 });
  fill($("sentences"), sentences.length > 1 && sentences.map(pick), sentences.length === listed && h("span", { class: "muted" }, `Only the first ${listed} are listed.`));
  fill($("notices"),
    store.error && h("p", { class: "notice" }, problem(store.error)),
    refusal && h("p", { class: "notice" }, refusal),
    problems.slice(0, 3).map((one) => h("p", { class: "notice" }, problem(one), h("span", { class: "muted" }, whole ? " The last good version is running." : " The rules are running without what cannot be read."))));
});

addEventListener("unhandledrejection", (event) => {
  if (!event.reason?.problem) return;
  event.preventDefault();
  toast(problem(event.reason.problem));
});

await loadProject();
show(sessionStorage.view ?? VIEWS[0]);
if (!store.result) await run({ text: $("sentence").value || store.asked.text });
if (!store.result) call("prepare", store.asked);
