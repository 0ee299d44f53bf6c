// What a save has done: the sentence again, and the examples that the file bears on.

import { $, counted, fill, h } from "./dom.js";
import { graphPicture } from "./pictures.js";
import { difference, problem } from "./places.js";
import { latest } from "./server.js";
import { on, store } from "./store.js";

const examples = latest("examples");

function show(badge, body) {
  for (const box of document.querySelectorAll(".examples")) fill(box, h("h2", {}, "Examples ", badge()), body?.());
}

on("saved", async (name) => {
  if (name.endsWith(".txt") && !name.includes("grammar")) return;
  show(() => h("span", { class: "muted" }, "running…"));
  try {
    const { passed, failed, failures } = await examples({ name, setup: store.asked.setup });
    const text = failed ? `${failed} of ${passed + failed} failed` : passed ? `${passed} passed` : "none";
    show(() => h("span", { class: `badge ${failed ? "bad" : "good"}` }, text), () => h("ul", {}, failures.map((one) => difference(one))));
  } catch (error) {
    show(() => h("span", { class: "badge bad" }, "not run"), () => h("p", { class: "notice" }, problem(error.problem)));
  }
});

on("result", () => {
  const { graph, parses, text } = store.result ?? {};
  fill($("rerun"), h("h2", {}, "The sentence"),
    h("p", { class: text ? "" : "muted" }, text ?? "Type one above, and it runs again at each save. Ctrl+Enter takes the example at the cursor."),
    graph?.incomplete && h("p", { class: "notice" }, graph.incomplete),
    graph?.nodes.length > 0 && graphPicture(graph),
    parses?.map((parse) => [h("p", {}, counted(+parse.count.replaceAll(",", ""), "parse")), h("pre", { class: "plain" }, parse.trees[0])]));
});
