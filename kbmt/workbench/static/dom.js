// Building elements. Text only ever becomes a text node, so nothing that a user types can become markup.

export const $ = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

export const h = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Replaces an element's content. The focus stays on what has the same `data-key`. */
export function fill(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement.dataset.key;
  element.replaceChildren(...present(children));
  if (key) element.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus();
}

export const button = (label, onclick, attributes) => h("button", { type: "button", onclick, ...attributes }, label);

export const card = (title, ...children) => h("div", { class: "card" }, h("h2", {}, title), children);

export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** Makes a part of a picture work as a button. */
export function pressable(element, label, action) {
  const onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    action();
  };
  return build(element, { role: "button", tabindex: 0, "aria-label": label, onclick: action, onkeydown }, []);
}

export function debounced(delay, work) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, delay);
  };
}

/** Scrolls a box, and not the page, so that something in it is seen. */
export function reveal(box, element, margin = 40) {
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  if (inner.top < outer.top + margin) box.scrollTop += inner.top - outer.top - margin;
  else if (inner.bottom > outer.bottom - margin) box.scrollTop += inner.bottom - outer.bottom + margin;
}

let toastTimer;

export function toast(...children) {
  fill($("toast"), children);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill($("toast")), 7000);
}

/** Opens a dialog, which is removed when it closes. */
export function dialog(title, ...children) {
  const element = h("dialog", { "aria-label": title, onclose: () => element.remove() }, h("h2", {}, title), children);
  document.body.append(element);
  element.showModal();
  return element;
}

/** Asks for one line. Gives null if the user declines. */
export function prompted(title, hint, value, action) {
  return new Promise((resolve) => {
    const input = h("input", { value, required: true, "aria-label": title, spellcheck: "false" });
    const buttons = h("div", { class: "buttons" }, button("Cancel", () => box.close()), h("button", { class: "primary", value: "yes" }, action));
    const box = dialog(title, h("form", { method: "dialog" }, h("p", {}, hint), input, buttons));
    box.addEventListener("close", () => resolve(box.returnValue ? input.value.trim() : null));
  });
}
