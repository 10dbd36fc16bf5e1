// The box and its settings: puts the fields into them, and says how the text was read.
import { add, addProse, byId, capitalized } from "../../../tracing/views/page/scripts/dom.js";
import { fields, USUAL_FIELDS } from "./fields.js";

export const TYPED_FIELDS = ["text", "let", "grammar"];
export const CHOSEN_FIELDS = ["read", "parser", "to", "dialect", "shell"];

export function fillForm() {
  for (const name of [...TYPED_FIELDS, ...CHOSEN_FIELDS]) setValue(byId(name), fields[name]);
  for (const name of CHOSEN_FIELDS) {
    const isNoOption = byId(name).selectedIndex < 0; // a link may hold anything
    if (isNoOption) byId(name).value = USUAL_FIELDS[name];
  }
  for (const name of ["fold", "predict", "check"]) byId(name).checked = fields[name] !== "";
  byId("grammar").rows = Math.max(fields.grammar.split("\n").length, 3);
  byId("reset-grammar").hidden = fields.grammar === USUAL_FIELDS.grammar;
  fitBox();
}

/** Setting a value moves the caret, even if nothing changes. */
function setValue(control, value) {
  if (control.value !== value) control.value = value;
}

export function fitBox() {
  const box = byId("text");
  box.classList.toggle("long", box.value.includes("\n") || box.value.length > 60);
  box.style.height = "auto";
  box.style.height = `${box.scrollHeight + box.offsetHeight - box.clientHeight}px`;
}

export function fillOptions(select, values, wanted) {
  select.replaceChildren();
  for (const value of values) add(select, "option", capitalized(value)).value = value;
  select.value = values.includes(wanted) ? wanted : values[0];
}

/** Only the settings that apply to this kind of text. */
export function drawSettings({ kind, goals = [], checks, replay }) {
  for (const label of document.querySelectorAll("[data-for]")) {
    label.hidden = !label.dataset.for.split(" ").includes(kind);
  }
  fillOptions(byId("to"), goals, fields.to);
  byId("predict-label").hidden = !replay;
  byId("check-label").hidden = !checks;
  offerGrammar(kind !== "expr" && kind !== "shell");
}

/** A formula's table of precedence can be edited. That of expr is only shown. */
function offerGrammar(isEditable) {
  byId("grammar-editor").hidden = !isEditable;
  byId("precedence").hidden = isEditable;
}

export function drawStatus({ reading = "", problem = "", where = "" }) {
  byId("offer").hidden = true;
  for (const id of ["reading", "problem", "grammar-problem"]) byId(id).replaceChildren();
  addProse(byId("reading"), reading);
  addProse(byId(where === "grammar" ? "grammar-problem" : "problem"), problem);
  for (const name of TYPED_FIELDS) byId(name).ariaInvalid = name === where;
  if (where === "let") byId("let").closest("label").hidden = false;
  if (where === "grammar") offerGrammar(true);
}
