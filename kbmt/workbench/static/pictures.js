// The graph and the tree. Pointing at a part of either lights up all that stands for the same words.

import { h, pressable, svg } from "./dom.js";

export const spanning = (start, end) => (start < end ? { "data-start": start, "data-end": end } : {});

function light(event) {
  const source = event.target.closest?.("[data-start]")?.dataset;
  for (const element of document.querySelectorAll("[data-start]")) {
    const own = element.dataset;
    element.classList.toggle("lit", Boolean(source) && +own.start < +source.end && +source.start < +own.end);
  }
}

addEventListener("pointerover", light);
addEventListener("focusin", light);

/** The server lays the graph out, as for `--format svg`. Its own styles are dropped for the page's. */
export function graphPicture(graph, { onNode, onRelation } = {}) {
  const source = graph.svg.replace(/<style>.*?<\/style>/s, "");
  const picture = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  picture.querySelector(":scope > rect")?.remove();
  picture.setAttribute("aria-label", "The graph");
  // Each picture needs a marker of its own, as one in a hidden view is not drawn.
  const marker = picture.querySelector("marker");
  marker.id = `tip-${crypto.randomUUID()}`;
  for (const arc of picture.querySelectorAll("[marker-end]")) arc.setAttribute("marker-end", `url(#${marker.id})`);
  const node = (id) => graph.nodes.find((one) => one.id === id);
  for (const element of picture.querySelectorAll("[data-node]")) {
    const own = node(+element.dataset.node);
    for (const pair of Object.entries(own.span && !own.uw.startsWith(":") ? spanning(...own.span) : {})) element.setAttribute(...pair);
    if (onNode && element.dataset.start) pressable(element, own.uw, () => onNode(own));
  }
  for (const element of onRelation ? picture.querySelectorAll("[data-relation]") : []) {
    const relation = graph.relations[element.dataset.relation];
    const label = `${relation.label}(${node(relation.source).uw}, ${node(relation.target).uw})`;
    pressable(element, label, () => onRelation(relation, label));
  }
  const [across, down] = [+picture.getAttribute("width"), picture.getAttribute("height") - 48]; // less the room for a caption
  picture.setAttribute("viewBox", `0 24 ${across} ${down}`);
  picture.setAttribute("height", down);
  picture.style.minWidth = `${0.6 * across}px`;
  return h("div", { class: "picture graph" }, picture);
}

const ruler = document.createElement("canvas").getContext("2d");
const [GAP, LEVEL, LINE] = [20, 25, 15];

function width(text, font) {
  ruler.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

const clipped = (text) => (text.length > 26 ? `${text.slice(0, 25)}…` : text);

/** Each arc lies one level above the highest of the shorter ones that it overlaps. */
function stacked(links, places) {
  const arcs = links
    .filter((link) => places.has(link.head) && places.has(link.depender))
    .map((link) => ({ link, from: places.get(link.head), to: places.get(link.depender) }))
    .map((arc) => ({ ...arc, left: Math.min(arc.from, arc.to), right: Math.max(arc.from, arc.to) }))
    .sort((a, b) => a.right - a.left - (b.right - b.left));
  arcs.forEach((arc, at) => {
    const below = arcs.slice(0, at).filter((other) => other.left < arc.right && arc.left < other.right);
    arc.level = 1 + Math.max(0, ...below.map((other) => other.level));
  });
  return arcs;
}

function arcShape({ link, from, to, level }, base, fresh) {
  const [top, way] = [base - level * LEVEL, Math.sign(to - from)];
  const start = from + way * Math.max(3, 15 - 3 * level);
  const [middle, plate] = [(start + to) / 2, width(link.label, "600 12px") + 12];
  return svg("g", { class: `link-arc ${fresh ? "fresh" : ""}` },
    svg("path", { class: "arc", d: `M${start} ${base}V${top + 9}q0 -9 ${9 * way} -9H${to - 9 * way}q${9 * way} 0 ${9 * way} 9V${base - 5}` }),
    svg("path", { class: "tip", d: `M${to} ${base + 1}l-4 -8h8z` }),
    svg("rect", { class: "plate", x: middle - plate / 2, y: top - 9, width: plate, height: 18, rx: 9 }),
    svg("text", { class: "label", x: middle, y: top + 4 }, link.label));
}

/** The words in a row, with arcs from heads to dependers. `rows` gives the small lines under a word. */
export function treePicture(state, rows, { current, changed = [], fresh = [] } = {}) {
  let right = 8;
  const columns = state.words.map((word) => {
    const lines = rows(word).map(([text, style]) => [clipped(text), style]);
    const size = Math.max(34, width(word.text, "600 16px"), ...lines.map(([text]) => width(text, "11px"))) + 14;
    const column = { word, lines, size, x: right + size / 2 };
    right += size + GAP;
    return column;
  });
  const arcs = stacked(state.links, new Map(columns.map((column) => [column.word.id, column.x])));
  const base = 16 + LEVEL * Math.max(0, ...arcs.map((arc) => arc.level));
  const height = base + 46 + LINE * Math.max(0, ...columns.map((column) => column.lines.length));
  const words = columns.map(({ word, lines, size, x }) => {
    const marks = [word.listed && "listed", changed.includes(word.id) && "changed", word.id === current && "current"];
    return svg("g", { class: ["token", ...marks].filter(Boolean).join(" "), ...spanning(word.start, word.end) },
      svg("title", {}, [word.text, ...word.readings, word.concept, word.features.join(", ")].filter(Boolean).join("\n")),
      svg("rect", { x: x - size / 2, y: base + 3, width: size, height: 34 + LINE * lines.length, rx: 8 }),
      svg("text", { class: "word", x, y: base + 24 }, word.text),
      lines.map(([text, style], row) => svg("text", { class: style, x, y: base + 41 + LINE * row }, text)));
  });
  const picture = svg("svg", { width: right, height, viewBox: `0 0 ${right} ${height}`, role: "img", "aria-label": "The tree" },
    arcs.map((arc) => arcShape(arc, base, fresh.includes(arc.link.id))), words);
  picture.style.minWidth = `${0.75 * right}px`;
  return h("div", { class: "picture tree" }, picture);
}
