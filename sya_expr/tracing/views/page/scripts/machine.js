// The stack machine, and what it made of the last pattern that it matched.
import { add, byId, fillRows, reveal } from "./dom.js";

export function loadMachine(record) {
  byId("tape-name").textContent = record.tapeName;
  byId("rpn").replaceChildren();
  for (const { label, kind } of record.rpn) add(byId("rpn"), "span", label, `chip ${kind}`);
}

/**
 * Sets the classes of the token at a position of the RPN, here and in the tree. The machine takes one token
 * for each instruction, so the two lists run in step.
 */
export function markToken(element, record, state, position) {
  const action = position < state.executed ? record.instructions[position].action : null;
  const marks = {
    built: position < state.step.outputSize,
    now: position === currentPosition(record, state),
    reached: action !== null,
    done: position < state.executed - 1,
    skipped: action === "skip",
    fault: action === "error",
  };
  for (const [mark, isOn] of Object.entries(marks)) element.classList.toggle(mark, isOn);
}

function currentPosition(record, { moves, step, executed, isInParser }) {
  if (!isInParser) return executed - 1;
  const sizeBefore = record.steps[moves - 2]?.outputSize ?? 0;
  const hasJustBeenOutput = step.outputSize > sizeBefore && step.action !== "mark";
  return hasJustBeenOutput ? step.outputSize - 1 : -1;
}

export function drawMachine(record, state) {
  // At the result it would only take room from the step table, unless it has failed.
  const hasFailed = state.isResult && record.instructions[record.machineFrames - 1]?.action === "error";
  byId("machine-panel").hidden = !state.instruction && !hasFailed;
  byId("machine-panel").classList.toggle("active", Boolean(state.instruction));

  const tape = [...byId("rpn").children];
  for (const [position, chip] of tape.entries()) markToken(chip, record, state, position);
  reveal(byId("rpn"), tape[state.executed - 1]);

  const values = byId("values");
  values.replaceChildren();
  for (const value of record.instructions[state.executed - 1]?.stack ?? []) {
    add(values, "span", value, "chip value");
  }
  reveal(values, values.lastChild);
  drawMatch(record.instructions.slice(0, state.executed).findLast((done) => done.match)?.match);
}

function drawMatch(match) {
  byId("match-panel").hidden = !match;
  if (!match) return;
  byId("match-title").textContent = match.title;
  byId("match-verdict").textContent = match.verdict;
  byId("match-verdict").className = match.failed ? "failed" : "";
  fillRows(byId("match-parts"), match.parts);
}
