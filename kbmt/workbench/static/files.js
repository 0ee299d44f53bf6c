// Editing the project's files. What is not saved yet is kept in this tab, through a reload too.

import { $, button, card, debounced, dialog, fill, h, prompted, toast } from "./dom.js";
import { Editor } from "./editor.js";
import { BUILT_IN, link, shortName } from "./places.js";
import { call, latest } from "./server.js";
import { ask, emit, on, saved, store } from "./store.js";

const drafts = new Map(JSON.parse(sessionStorage.drafts ?? "[]")); // by name: the text, and the version that it began from
const [read, check, symbol, sentences] = ["file", "check", "symbol", "sentences"].map(latest);
let file = null;
let saving = Promise.resolve();

const isBuiltIn = () => file.name.startsWith(BUILT_IN);

function keepDrafts() {
  try {
    sessionStorage.drafts = JSON.stringify([...drafts]);
  } catch {
    sessionStorage.removeItem("drafts"); // too large; the warning on leaving still stands
  }
  drawFiles();
  drawBar();
}

async function diagnose() {
  const { name } = file;
  const { problems } = isBuiltIn() ? { problems: [] } : await check({ name, text: editor.text });
  if (name !== file.name) return;
  editor.problems = problems;
  fill($("problems"), problems.map((one) => h("li", {}, button(`Line ${one.line ?? 1}`, () => editor.goTo(one.line ?? 1, one.column), { class: "link" }), " ", one.message)));
  const found = file.name.endsWith(".txt") && !file.name.includes("knowledge_base/") && (await sentences({ setup: store.asked.setup, text: editor.text }));
  fill($("document"), found && card("Sentences", h("ul", { class: "document" }, found.sentences.map((one) =>
    h("li", { class: one.complete ? "" : "partial" }, button(one.text, () => ask(one.text), { class: "link sentence" }), !one.complete && h("span", { class: "badge bad" }, "incomplete")))),
    found.more && h("p", { class: "muted" }, `Only the first ${found.sentences.length} are listed.`)));
}

const diagnoseSoon = debounced(350, diagnose);

const editor = new Editor($("editor"), {
  oninput() {
    if (editor.text === file.text && file.version) drafts.delete(file.name);
    else drafts.set(file.name, { text: editor.text, version: file.version });
    keepDrafts();
    diagnoseSoon();
  },
  oncursor: debounced(250, async () => {
    const found = file?.syntax === "rules" ? await symbol({ name: file.name, text: editor.text, offset: editor.offset }) : {};
    fill($("help"), found.help && [link(found.place), " ", found.help.replaceAll("\n\n", "\n")]);
  }),
});

function drawBar() {
  if (!file) return;
  const changed = drafts.has(file.name);
  const table = file.syntax === "dictionary" && !isBuiltIn() && file.version && button("As a table", () => emit("table", file.name));
  fill($("file-bar"),
    h("h2", { class: "title" }, shortName(file.name)),
    h("span", { class: `badge ${changed ? "mild" : ""}` }, isBuiltIn() ? "built in" : changed || !file.version ? "not saved" : "saved"),
    table,
    isBuiltIn()
      ? file.syntax === "rules" && button("Edit this rule", () => copy({ name: file.name, line: editor.line }), { class: "primary", title: "Copy the rule at the cursor into the project" })
      : [changed && button("Discard", discard), button("Save", save, { class: "primary", title: "Ctrl+S", "data-key": "save" })]);
}

function drawFiles() {
  const wanted = $("filter").value.toLowerCase();
  const list = (names) => {
    const folders = Map.groupBy(names.filter((name) => name.toLowerCase().includes(wanted)), (name) => shortName(name).replace(/\/?[^/]*$/, ""));
    return [...folders].sort(([a], [b]) => a.localeCompare(b)).map(([folder, members]) => [folder && h("h3", {}, folder), members.map((name) =>
      button([name.split(/[/:]/).pop(), drafts.has(name) && " •"], () => open({ name }), { class: "file", "aria-current": String(name === file?.name), "data-key": name }))]);
  };
  const own = [...new Set([...store.project.files.map((one) => one.name), ...drafts.keys()])].sort();
  const unfolded = Boolean(wanted) || $("files").querySelector("details")?.open;
  fill($("files"), own.length ? list(own) : h("p", { class: "muted" }, "The project has no files yet."),
    store.project.builtIn.length > 0 && h("details", { open: unfolded }, h("summary", {}, "Built in"), list(store.project.builtIn)));
}

async function load(name) {
  const found = await read({ name });
  const draft = drafts.get(name);
  if (name !== file?.name) fill($("problems"));
  file = { ...found, version: draft?.version ?? found.version };
  editor.open(draft?.text ?? file.text, file.syntax, isBuiltIn());
  sessionStorage.file = name;
  fill($("help"));
  keepDrafts();
  diagnose();
}

async function open({ name, line = 1, column }) {
  await load(name);
  emit("show", "edit");
  editor.goTo(line, column);
}

async function copy(place) {
  const name = place.name.replace(BUILT_IN, "");
  const found = await call("copy", { ...place, draft: drafts.get(name)?.text });
  const onDisk = await call("file", { name });
  if (found.text !== onDisk.text) drafts.set(name, { text: found.text, version: drafts.get(name)?.version ?? found.version });
  await open({ name, line: found.line });
  toast("This is the project's copy of the rule. Once it is saved, it replaces the built-in one.");
}

function discard() {
  const drop = () => {
    box.close();
    drafts.delete(file.name);
    load(file.name);
  };
  const box = dialog("Discard your changes?", h("p", {}, `${file.name} goes back to how it was saved.`),
    h("div", { class: "buttons" }, button("Keep editing", () => box.close()), button("Discard", drop, { class: "primary" })));
}

async function resolveConflict(name) {
  const theirs = await call("file", { name });
  const [mine, lines] = [new Set(drafts.get(name).text.split("\n")), new Set(theirs.text.split("\n"))];
  const differing = [...[...lines].filter((line) => !mine.has(line)).map((line) => h("del", {}, line)),
    ...[...mine].filter((line) => !lines.has(line)).map((line) => h("ins", {}, line))];
  const yieldTo = () => {
    box.close();
    drafts.delete(name);
    load(name);
  };
  const replace = () => {
    box.close();
    drafts.get(name).version = file.version = theirs.version;
    save();
  };
  const box = dialog("The file has changed elsewhere",
    h("p", {}, `Nothing was saved, and your text is still in the editor. Saving it over ${name} as that is now would do this:`),
    h("pre", { class: "code" }, differing.slice(0, 500)),
    h("div", { class: "buttons" }, button("Keep editing", () => box.close()), button("Discard mine", yieldTo), button("Replace it with mine", replace)));
}

async function write() {
  const [own, text] = [file, editor.text];
  if (!drafts.has(own.name) && own.version) return;
  try {
    Object.assign(own, { text }, await call("save", { name: own.name, text, version: own.version }));
  } catch (error) {
    if (error.status !== 409) throw error;
    return resolveConflict(own.name);
  }
  const draft = drafts.get(own.name);
  if (draft && draft.text !== text) draft.version = own.version; // typing went on meanwhile
  else drafts.delete(own.name);
  keepDrafts();
  saved(own.name);
}

function save() {
  if (file && !isBuiltIn()) saving = saving.then(write, write);
}

async function create() {
  const language = store.asked.setup.includes(":") ? "" : store.asked.setup;
  const hint = "Its ending says what it is: .rules, .dic, .unl, .txt, .trules, .drules or .hermeto. Rules go in knowledge_base/LANG/, and words in dictionaries/LANG/.";
  const name = await prompted("New file", hint, language ? `knowledge_base/${language}/new.rules` : "new.txt", "Create");
  if (!name) return;
  const found = await call("file", { name });
  if (!found.version && !drafts.has(name)) drafts.set(name, { text: "", version: found.version });
  open({ name });
}

on("open", open);
on("copy", copy);

on("project", () => {
  drawFiles();
  if (file && !drafts.has(file.name) && !$("edit").contains(document.activeElement)) load(file.name);
});

on("view", (view) => {
  const { files, builtIn } = store.project;
  const names = [...drafts.keys(), ...files.map((one) => one.name), ...builtIn];
  const first = names.find((name) => name === sessionStorage.file) ?? files.find((one) => one.syntax !== "dictionary" && one.syntax !== "unl")?.name;
  if (view === "edit" && !file) load(first ?? names.find((name) => name.endsWith("phases.rules")) ?? names[0]);
});

$("filter").oninput = drawFiles;
$("new-file").onclick = create;

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || $("edit").hidden) return;
  if (event.key === "s") save();
  else if (event.key === "Enter" && event.target === editor.area) {
    const line = editor.text.split("\n")[editor.line - 1];
    const { selectionStart, selectionEnd } = editor.area;
    ask(editor.text.slice(selectionStart, selectionEnd) || (line.match(/\(example (?:\w+ )?"((?:[^"\\]|\\.)*)"/)?.[1].replace(/\\(.)/g, "$1") ?? line));
  } else return;
  event.preventDefault();
});

addEventListener("beforeunload", (event) => drafts.size && event.preventDefault());
