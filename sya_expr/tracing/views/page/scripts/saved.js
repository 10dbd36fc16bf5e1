// The script of a saved page, which has one record. Its heading is the input, with the token in hand lit.
import { add, byId, markCurrent, pageData, reveal } from "./dom.js";
import { connectKeys } from "./keys.js";
import { connectPlayer, load, player } from "./player.js";
import { connectTheme } from "./theme.js";

function indexInHand(record, { step, instruction, executed, isResult }) {
  if (step.culprit !== null) return step.culprit;
  if (instruction) return record.rpn[executed - 1].index;
  return isResult ? null : step.inHand;
}

const heading = byId("expression");
const hasNoWords = pageData.args.length === 0;
if (pageData.command || hasNoWords) add(heading, "span", pageData.command || "formula", "command");
const words = add(heading, "span", "", "words");
for (const word of pageData.args) add(words, "span", word);
player.onFrame = (state) => {
  reveal(heading, markCurrent(words, indexInHand(pageData, state)));
  // A saved page is for a lecture, which should not start with the answers.
  byId("answers").hidden = !state.isResult || pageData.answers.length === 0;
};

connectTheme();
connectPlayer();
connectKeys();
load(pageData, 0);
