// The line that says what has just happened, and why.
import { add, addProse, byId } from "./dom.js";

export function drawStory(record, state) {
  byId("verdict").textContent = "";
  byId("reason").replaceChildren();
  if (state.isResult) {
    tellResult(record);
  } else if (state.moves === 0) {
    tellMove({ action: "start", reason: "step with the arrow keys, or play with Space" });
  } else {
    tellMove(state.instruction ?? state.step);
  }
}

function tellMove({ action, reason, notes = [] }) {
  byId("story").className = action === "error" ? "failed" : "";
  byId("action").textContent = `${action}:`;
  addProse(byId("reason"), reason);
  byId("notes").textContent = notes.join("; ");
}

function tellResult(record) {
  const [word, ...rest] = record.result.split(" ");
  byId("story").className = record.failed ? "failed" : "finished";
  byId("action").textContent = word;
  if (record.command) {
    add(byId("reason"), "span", rest.join(" ")); // the value of a call of expr may hold backquotes
  } else {
    addProse(byId("reason"), rest.join(" "));
  }
  byId("notes").textContent = record.resultNotes.join("\n");
}
