// The corrections in force, and the dialog that turns them into rules.

import { $, button, counted, dialog, fill, h, toast } from "./dom.js";
import { highlighted } from "./highlight.js";
import { difference, link, problem } from "./places.js";
import { call, latest } from "./server.js";
import { on, run, saved, slice, store } from "./store.js";

function described({ kind, start, end, value }) {
  const word = `“${slice(store.result?.text ?? "", start, end)}”`;
  return {
    reading: `${word} is ${value}`,
    sense: `${word} means ${value.replace(/^\S* /, "")}`,
    temporary: `${word} is a temporary word`,
    disregard: `${word} is disregarded`,
    join: `${word} is one word`,
    split: `“${value}” is split`,
    block: `${value} is blocked`,
    prefer: `${value} goes first`,
  }[kind];
}

/** A later rule can still give the word another reading or sense. */
function overruled({ kind, start, value }) {
  const word = store.result?.words?.find((one) => one.start === start);
  if (!word) return false;
  return kind === "reading" ? !word.readings.includes(value) : kind === "sense" && !value.endsWith(` ${word.concept}`);
}

function preview({ files, changed, examples, replaced }) {
  return [
    files.map((file) => [h("h3", {}, `To be added to ${file.name}`), h("pre", { class: "code wrapped" }, highlighted(file.added, file.syntax))]),
    replaced.map((name) => h("p", { class: "notice mild" }, `It replaces the earlier rule ${name}.`)),
    h("h3", {}, "Other sentences"),
    changed.length
      ? [h("p", { class: "notice mild" }, `It would change ${changed.length} of ${counted(examples, "example")}.`),
        h("ul", {}, changed.map((one) => difference(one, one.breaks && h("span", { class: "badge bad" }, "would fail"))))]
      : h("p", { class: "notice fine" }, `It changes none of ${counted(examples, "example")}.`),
  ];
}

function remember() {
  const propose = latest("propose");
  const body = h("div", { "aria-live": "polite" });
  const everywhere = h("input", { type: "checkbox", onchange: () => load() });
  const asked = () => ({ ...store.asked, everywhere: everywhere.checked });
  const fail = (error) => fill(body, h("p", { class: "notice" }, problem(error.problem)));
  let digest;

  async function load() {
    keep.disabled = true;
    fill(body, h("p", { class: "muted" }, "Trying the rule on every example…"));
    try {
      const proposal = await propose(asked());
      fill(body, preview(proposal));
      [digest, keep.disabled] = [proposal.digest, false];
      if (document.activeElement !== everywhere || !everywhere.dataset.used) keep.focus();
      everywhere.dataset.used = "yes";
    } catch (error) {
      fail(error);
    }
  }

  async function save() {
    keep.disabled = true;
    try {
      const { names } = await call("learn", { ...asked(), digest });
      box.close();
      await saved(names[0], { corrections: [] });
      toast("Remembered in ", link({ name: names[0], line: 1 }));
      $("sentence").focus();
    } catch (error) {
      fail(error);
    }
  }

  const keep = button("Save the rule", save, { class: "primary" });
  const box = dialog("Remember this", body,
    h("div", { class: "buttons" }, h("label", {}, everywhere, " Whatever words are around it"), button("Cancel", () => box.close()), keep));
  box.addEventListener("click", (event) => event.target.closest(".link") && box.close());
  load();
}

on("result", () => {
  const { corrections } = store.asked;
  const undo = async (one) => {
    await run({ corrections: corrections.filter((other) => other !== one) });
    ($("corrections").querySelector("button") ?? $("sentence")).focus();
  };
  fill($("corrections"),
    corrections.map((one) => h("span", { class: "chip correction" }, described(one), overruled(one) && ", but a rule overrules that: block it in the trace", button("×", () => undo(one), { class: "close", "aria-label": `Undo: ${described(one)}` }))),
    corrections.length > 0 && button("Remember this", remember, { class: "primary", "data-key": "remember" }));
});
