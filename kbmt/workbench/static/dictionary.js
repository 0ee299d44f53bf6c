// Dictionaries as a table. A built-in entry is not changed: a copy of it in the project outranks it.

import { $, button, counted, debounced, dialog, fill, h, toast } from "./dom.js";
import { link } from "./places.js";
import { call, latest } from "./server.js";
import { emit, on, saved, store } from "./store.js";

const COLUMNS = { headword: "Headword", id: "Id", lemma: "Lemma", uw: "UW", features: "Features", frequency: "Frequency", priority: "Priority", gloss: "Gloss" };
const HINTS = { headword: "cobot", id: "robot.n.01", uw: "cobot(icl>robot)", features: "pos=noun, ako=machine" };
const search = latest("entries");
let home; // the file that new entries go into
let like = {}; // an entry of that file

function edit(row) {
  const own = row?.version != null;
  const target = own ? { ...row.place, version: row.version } : { ...home, line: 0 };
  const inputs = Object.keys(COLUMNS).map((name) =>
    h("input", { name, value: row?.cells[name] ?? (name === "headword" ? $("query").value : ""), placeholder: !row && (target.name.startsWith("dictionaries/") ? HINTS : like)[name], spellcheck: "false" }));
  const notice = h("div", { role: "alert" });

  async function send(cells) {
    try {
      const { problems } = await call("entry", { ...target, cells });
      box.close();
      const restore = async () => {
        await call("entry", { ...target, line: 0, cells: row.cells });
        toast(`“${row.cells.headword}” is back.`);
        saved(target.name);
      };
      if (!Object.keys(cells).length) toast(`“${row.cells.headword}” is deleted. `, button("Undo", restore, { class: "link" }));
      else toast(`Saved in ${target.name}`, problems.length > 0 && `, but: ${problems.map((one) => one.message).join("; ")}`);
      await saved(target.name);
    } catch (error) {
      fill(notice, h("p", { class: "notice" }, error.message));
      if (error.status === 409) load();
    }
  }

  const onsubmit = (event) => {
    event.preventDefault();
    send(Object.fromEntries(inputs.map((input) => [input.name, input.value])));
  };
  const box = dialog(own ? "Edit the entry" : `Add to ${target.name}`,
    h("form", { onsubmit },
      h("div", { class: "fields" }, inputs.map((input) => h("label", {}, COLUMNS[input.name], input))), notice,
      h("div", { class: "buttons" }, own && button("Delete", () => send({}), { class: "danger" }), button("Cancel", () => box.close()), h("button", { class: "primary" }, "Save"))));
}

function tableRow(row) {
  const own = row.version != null;
  return h("tr", { class: own ? "own" : "" },
    Object.keys(COLUMNS).map((name) => h("td", { class: name }, row.cells[name])),
    h("td", {}, link(row.place) || h("span", { class: "muted" }, "WordNet")),
    h("td", {}, button(own ? "Edit" : "Copy", () => edit(row), { "aria-label": `${own ? "Edit" : "Copy"} ${row.cells.headword}` })));
}

async function load() {
  if (!$("scope").value) return;
  const found = await search({ scope: $("scope").value, query: $("query").value });
  [home, like] = [found.home, found.rows.at(-1)?.cells ?? {}];
  const more = found.count > found.rows.length ? `, of which these are the first ${found.rows.length}` : "";
  const beneath = $("query").value.trim() || $("scope").value.includes(".") ? "" : " in the project. Search to see the built-in ones too";
  fill($("entries"),
    h("p", { class: "muted", role: "status" }, `${counted(found.count, "line")}${more}${beneath}.`),
    found.rows.length > 0 && h("table", {},
      h("thead", {}, h("tr", {}, [...Object.values(COLUMNS), "From", ""].map((title) => h("th", { scope: "col" }, title)))),
      h("tbody", {}, found.rows.map(tableRow))));
}

on("project", () => {
  const { languages, files } = store.project;
  const names = files.filter((file) => file.syntax === "dictionary").map((file) => file.name);
  const chosen = [$("scope").value, store.asked.setup, names[0], languages[0]].find((one) => [...languages, ...names].includes(one));
  fill($("scope"), languages.map((code) => h("option", { value: code }, `All of ${code}`)), names.map((name) => h("option", {}, name)));
  $("scope").value = chosen;
  if (!$("dictionary").hidden) load();
});

on("view", (name) => name === "dictionary" && load());

on("table", (name) => {
  $("scope").value = name;
  emit("show", "dictionary");
});

$("query").oninput = debounced(200, load);
$("scope").onchange = load;
$("add-entry").onclick = () => edit(null);
