// The address of the page is always a link to what it shows. Users keep links, so old ones must open.
import { fields, USUAL_FIELDS } from "./fields.js";

let retryTimer = null;

/** The fields of the link, and its `step`, which is a frame. With no step it opens at its result. */
export function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const linked = { ...USUAL_FIELDS };
  for (const name of Object.keys(USUAL_FIELDS)) linked[name] = address.get(name) ?? linked[name];
  for (const tick of ["predict", "fold"]) {
    linked[tick] = address.has(tick) && address.get(tick) !== "0" ? "1" : "";
  }

  // The first playground wrote no `read`. It took a line that starts with expr for its arguments, and all
  // else for infix.
  const isOld = address.has("step") && !address.has("read") && linked.text.trim() !== "";
  if (isOld) linked.read = /^\s*expr(\s|$)/.test(linked.text) ? "expr" : "infix";

  const step = Number.parseInt(address.get("step"), 10);
  return { linked, step: step >= 0 ? step : null, isOld };
}

function addressFor(step) {
  if (fields.text === "") return "#";
  const address = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) {
    if (value !== USUAL_FIELDS[name] || name === "read") address.set(name, value);
  }
  if (step !== null) address.set("step", step);
  return `#${address}`;
}

/** Back returns to what was there before. */
export function pushAddress() {
  clearTimeout(retryTimer);
  history.pushState(null, "", addressFor(null));
}

export function replaceAddress(step) {
  clearTimeout(retryTimer);
  try {
    history.replaceState(null, "", addressFor(step));
  } catch {
    // Safari refuses more than a few changes a second, as when the slider is dragged.
    retryTimer = setTimeout(() => replaceAddress(step), 1000);
  }
}
