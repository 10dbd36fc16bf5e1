// What a frame stands for. Frame 0 is the start. Then come the parser's steps, the machine's instructions,
// and the result. Links hold the number of a frame, so this order has to stay.

const BEFORE_THE_FIRST_STEP = {
  taken: 0,
  stack: [],
  outputSize: 0,
  operands: [],
  executed: 0,
  inHand: null,
  culprit: null,
  faulty: [],
  lights: {},
};

export function lastFrameOf(record) {
  return record.steps.length + record.machineFrames + 1;
}

export function stateAt(record, frame) {
  const moves = Math.min(frame, record.steps.length);
  const instructionsAfterParsing = Math.min(frame - moves, record.machineFrames);
  const step = record.steps[moves - 1] ?? BEFORE_THE_FIRST_STEP;
  const isResult = frame === lastFrameOf(record);
  const isInMachine = instructionsAfterParsing > 0 && !isResult;
  return {
    moves, // how many steps the parser has made
    step, // the last of those
    // With two stacks the machine takes turns with the parser, and has no frames of its own.
    executed: instructionsAfterParsing || step.executed,
    instruction: isInMachine ? record.instructions[instructionsAfterParsing - 1] : null,
    isInParser: !isInMachine && !isResult,
    isResult,
  };
}
