// Check my answer: the student types postfix, prefix or a value, and Python's marker names the mistake.
import { add, addButton, addProse, byId } from "../../../tracing/views/page/scripts/dom.js";
import { fields, requestOf } from "./fields.js";
import { fillOptions } from "./form.js";
import { ask, isPythonStarting } from "./python.js";

let question = ""; // what the answer in the box is for

export function isChecking() {
  return !byId("check-panel").hidden;
}

/**
 * At the change, and not at Python's reply to it, by when the student may have typed a new answer.
 * An answer and its marks stay while only the way of showing the steps changes.
 */
export function dropOutdatedAnswer() {
  const newQuestion = JSON.stringify([fields.text, fields.read, fields.grammar, fields.let, fields.check]);
  if (newQuestion === question) return;
  question = newQuestion;
  byId("answer").value = "";
  byId("marks").replaceChildren();
}

export function drawCheck({ checks }) {
  byId("check-panel").hidden = !checks || fields.check === "";
  if (!isChecking()) return;
  fillOptions(byId("check-goal"), checks, fields.check);
  byId("check-form").hidden = checks.length === 0;
  if (checks.length === 0)
    byId("marks").textContent = "There is no answer to check while the formula has an error.";
}

/** `showMove` and `nextExercise` are what its buttons do. */
export async function checkAnswer(showMove, nextExercise) {
  const asked = question;
  const marks = byId("marks");
  marks.textContent = isPythonStarting() ? "Python is starting…" : "Checking…";
  const reply = await ask({
    ...requestOf(fields),
    ask: "check",
    check: byId("check-goal").value,
    answer: byId("answer").value,
  });
  if (asked !== question) return;

  marks.replaceChildren();
  const summary = add(marks, "p", "", reply.isRight ? "verdict" : "problem");
  addProse(summary, reply.problem ?? reply.summary);
  if (reply.problem) return;
  if (reply.isRight) {
    addButton(summary, "Next exercise", nextExercise, "main");
    return;
  }
  addComparison(marks, reply.comparison);
  for (const mistake of reply.mistakes) addMistake(marks, mistake, showMove);
}

function addComparison(parent, rows) {
  const list = add(parent, "dl");
  for (const [name, text] of rows) {
    add(list, "dt", name, "aside");
    add(add(list, "dd"), "code", text);
  }
}

function addMistake(parent, { message, move }, showMove) {
  const mistake = add(parent, "div", "", "finding error");
  addProse(add(add(mistake, "p"), "b"), message);
  if (move) {
    const where = add(mistake, "p");
    addProse(where, move.text);
    addButton(where, `Show move ${move.step}`, () => showMove(move));
  }
}
