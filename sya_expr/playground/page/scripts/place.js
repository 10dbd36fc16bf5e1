// Finds the same place in another run of the same text.
import { lastFrameOf } from "../../../tracing/views/page/scripts/state.js";

/** For a change of parser, grammar or values. */
export function sameFrameIn(record, oldRecord, oldFrame) {
  if (oldFrame === 0) return 0;
  if (oldFrame === lastFrameOf(oldRecord)) return lastFrameOf(record);
  const instructionsRun = oldFrame - oldRecord.steps.length;
  if (instructionsRun > 0) return record.steps.length + Math.min(instructionsRun, record.machineFrames);

  // How far a parser has got is told by the tokens that it has taken, and then by its output.
  const old = oldRecord.steps[oldFrame - 1];
  const isAsFar = (step) => step.taken === old.taken && step.outputSize === old.outputSize;
  const first = record.steps.findIndex(isAsFar);
  if (first >= 0) {
    const stepsSinceThen = oldFrame - 1 - oldRecord.steps.findIndex(isAsFar); // such as descent's calls
    return Math.min(first + stepsSinceThen, record.steps.findLastIndex(isAsFar)) + 1;
  }
  const asManyTaken = record.steps.findIndex((step) => step.taken >= old.taken);
  return asManyTaken >= 0 ? asManyTaken + 1 : record.steps.length;
}

/**
 * In the first playground, descent made one more call for a prefix such as that of 2^-3. So an old link
 * counts one more step before that prefix is read, and one more after it is output.
 */
export function frameOfOldLink(record, oldFrame) {
  let frame = oldFrame;
  for (const [stepsBefore, { rule }] of record.steps.entries()) {
    if (record.productions?.running[stepsBefore] !== "operand") continue;
    if (rule === "read-prefix" && frame > stepsBefore) frame -= 1;
    if (rule === "build-prefix" && frame > stepsBefore + 1) frame -= 1;
  }
  return frame;
}
