// A text area with transparent letters, over a coloured copy of the lines in view.

import { fill, h } from "./dom.js";
import { highlighted } from "./highlight.js";

const LINE = 20; // pixels, as in code.css
const MARGIN = 30; // lines above the view, so that a string of several lines is known as one

export class Editor {
  #problems = [];
  #marked = 0;

  constructor(container, { oninput, oncursor }) {
    this.area = h("textarea", { spellcheck: "false", autocapitalize: "off", wrap: "off", "aria-label": "File" });
    [this.marks, this.copy, this.gutter] = [h("div"), h("pre", { class: "code" }), h("pre", { class: "gutter" })];
    this.sheet = h("div", { class: "sheet", "aria-hidden": "true" }, this.marks, this.copy, this.gutter);
    fill(container, this.sheet, this.area);
    this.area.addEventListener("input", () => {
      this.#marked = 0;
      this.draw();
      oninput();
    });
    this.area.addEventListener("scroll", () => this.draw());
    this.area.addEventListener("keydown", (event) => this.#indent(event));
    for (const name of ["keyup", "click"]) this.area.addEventListener(name, oncursor);
    new ResizeObserver(() => this.draw()).observe(this.area);
  }

  get text() {
    return this.area.value;
  }

  get line() {
    return this.text.slice(0, this.area.selectionStart).split("\n").length;
  }

  get offset() {
    return [...this.text.slice(0, this.area.selectionStart)].length;
  }

  set problems(problems) {
    this.#problems = problems;
    this.draw();
  }

  open(text, syntax, readOnly) {
    if (this.text !== text) this.area.value = text;
    [this.syntax, this.area.readOnly, this.#marked, this.problems] = [syntax, readOnly, 0, []];
  }

  goTo(line, column = 1) {
    const at = this.text.split("\n").slice(0, line - 1).reduce((sum, before) => sum + before.length + 1, column - 1);
    this.area.setSelectionRange(at, at);
    this.area.focus({ preventScroll: true });
    this.area.scrollTo(0, (line - 5) * LINE);
    this.#marked = line > 1 ? line : 0;
    this.draw();
  }

  #indent(event) {
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.isComposing || this.area.readOnly) return;
    event.preventDefault();
    const indent = this.text.slice(0, this.area.selectionStart).split("\n").pop().match(/^[ \t]*/)[0];
    document.execCommand("insertText", false, `\n${indent}`); // the one way to insert that can be undone
  }

  draw() {
    const { scrollTop, scrollLeft, clientHeight } = this.area;
    const first = Math.max(0, Math.floor(scrollTop / LINE) - MARGIN);
    const lines = this.text.split("\n").slice(first, Math.ceil((scrollTop + clientHeight) / LINE) + 1);
    fill(this.copy, highlighted(lines.join("\n"), this.syntax));
    fill(this.gutter, lines.map((_, number) => first + number + 1).join("\n"));
    const mark = (line, style) => {
      const element = h("div", { class: style });
      element.style.top = `${(line - 1 - first) * LINE}px`;
      return element;
    };
    fill(this.marks, this.#marked > 0 && mark(this.#marked, "marked"), this.#problems.map((one) => mark(one.line ?? 1, "wrong")));
    this.sheet.style.translate = `0 ${first * LINE - scrollTop}px`;
    this.copy.style.translate = `${-scrollLeft}px 0`;
  }
}
