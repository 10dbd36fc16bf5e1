// Small helpers for the document. Text enters it only as `textContent`, so markup stays text.

export function byId(id) {
  return document.getElementById(id);
}

/** What Python wrote into the page. */
export const pageData = JSON.parse(byId("data").textContent);

export function add(parent, tag, text = "", className = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  if (className) element.className = className;
  return element;
}

export function addButton(parent, label, onClick, className = "") {
  const button = add(parent, "button", label, className);
  button.type = "button";
  button.addEventListener("click", onClick);
  return button;
}

/** Our own sentences put operators in backquotes. */
export function addProse(parent, sentence) {
  for (const [position, piece] of sentence.split("`").entries()) {
    const isInBackquotes = position % 2 === 1;
    add(parent, isInBackquotes ? "code" : "span", piece);
  }
}

export function fillRows(section, rows, cellTag = "td") {
  section.replaceChildren();
  for (const cells of rows) {
    const row = add(section, "tr");
    for (const cell of cells) add(row, cellTag, cell);
  }
}

/** Gives one child the class "now", or none if there is no such position. */
export function markCurrent(parent, position) {
  parent.querySelector(".now")?.classList.remove("now");
  const current = parent.children[position];
  current?.classList.add("now");
  return current;
}

/** Scrolls one box only: scrollIntoView would move the page too. */
export function reveal(box, element, headroom = 0) {
  if (!element) return;
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const fitsAcross = inner.width <= outer.width;
  if (fitsAcross && (inner.left < outer.left || inner.right > outer.right)) {
    box.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
  }
  if (inner.top < outer.top + headroom || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
  }
}

export function pixelsInRem() {
  return Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
}

export function clamp(value, least, most) {
  return Math.max(least, Math.min(value, most));
}

export function capitalized(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
