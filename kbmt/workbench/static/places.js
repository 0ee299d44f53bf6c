// Links to files, and the things that several views show with them.

import { button, h, pressable } from "./dom.js";
import { emit } from "./store.js";

export const BUILT_IN = "kbmt:";

export const shortName = (name) => name.replace(BUILT_IN, "").replace(/^knowledge_base\//, "");

export const link = (place) =>
  place?.name && pressable(h("span", { class: "link" }, `${shortName(place.name)}:${place.line}`), null, () => emit("open", place));

/** Lines of an explanation. Each is a list of texts and places. */
export const explanation = (lines) =>
  h("div", { class: "explanation" }, lines.map((line) => h("div", {}, line.map((piece) => (piece.name ? link(piece) : piece)))));

export const problem = (found) => [link(found), " ", found.message];

/** An example whose result differs from what it was, or from what it should be. */
export const difference = (example, ...marks) =>
  h("li", { class: "difference" },
    h("div", {}, button(example.text, () => emit("try", example.text), { class: "link sentence" }), " ", marks),
    link(example.place),
    example.notes?.map((note) => h("div", { class: "muted" }, note)),
    example.lost.map((line) => h("del", {}, line)),
    example.gained.map((line) => h("ins", {}, line)));
