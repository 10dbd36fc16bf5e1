// Finds the same place in another run of the same text, for a change of parser, grammar or values.
import { lastFrameOf } from "../../../views/page/scripts/moment.js";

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
