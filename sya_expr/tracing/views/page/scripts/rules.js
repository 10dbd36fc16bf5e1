// What a parser goes by: the table of precedence, descent's grammar, Pratt's binding powers. And the three
// parsers' stacks side by side.
import { add, byId, fillRows, markCurrent, reveal } from "./dom.js";

export function loadRules(record) {
  byId("precedence").textContent = record.grammar.trim();
  const { productions, powers, beside } = record;
  byId("productions-panel").hidden = !productions;
  byId("powers-panel").hidden = !powers;
  byId("beside-panel").hidden = !beside;
  if (productions) {
    fillRows(
      byId("productions"),
      productions.rules.map(([name, rightSide]) => [name, "=", rightSide]),
    );
    byId("productions-key").textContent = productions.key;
  }
  if (powers) {
    fillRows(byId("powers-head"), [powers.head], "th");
    fillRows(byId("powers"), powers.rows);
  }
}

export function drawRules({ productions, powers, beside }, { moves, isInParser }) {
  const stepIndex = isInParser ? moves - 1 : -1;
  if (productions) {
    const position = productions.rules.findIndex(([name]) => name === productions.running[stepIndex]);
    reveal(byId("productions-box"), markCurrent(byId("productions"), position));
  }
  if (powers) {
    const position = (powers.inHand[stepIndex] ?? 0) - 1; // the first row has power 1
    reveal(byId("powers-box"), markCurrent(byId("powers"), position));
  }
  if (beside) drawStacks(beside[moves - 1] ?? [[], [], []]);
}

/** Each with its top uppermost, as on the siding. */
function drawStacks(stacks) {
  byId("beside").replaceChildren();
  for (const [column, stack] of stacks.entries()) {
    const cell = add(byId("beside"), "td");
    const look = column === 0 ? "chip operator" : "chip frame";
    for (const label of stack.toReversed()) add(cell, "span", label, look);
  }
}
