// All that the user has typed and chosen. It is what a link holds, and what Python is asked about.
import { pageData } from "../../../tracing/views/page/scripts/dom.js";

/** A link leaves out each field that is as it is here. */
export const USUAL_FIELDS = {
  text: "",
  read: "auto",
  parser: "yard",
  to: "",
  grammar: pageData.grammar,
  let: "",
  dialect: pageData.dialect,
  shell: "",
  call: "",
  fold: "",
  predict: "",
  check: "",
};
export const fields = { ...USUAL_FIELDS };

export function isPredicting() {
  return fields.predict !== "";
}

const NOT_FOR_PYTHON = ["fold", "predict", "check"];

/** Two sets of fields get the same reply if this is the same. */
export function requestOf(someFields) {
  const request = { ...USUAL_FIELDS, ...someFields };
  for (const name of NOT_FOR_PYTHON) delete request[name];
  return request;
}
