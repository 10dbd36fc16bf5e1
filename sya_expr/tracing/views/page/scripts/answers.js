// The formula in each notation, ready to copy.
import { addCopyButton } from "./clipboard.js";
import { add, byId, capitalized } from "./dom.js";

export function loadAnswers(record) {
  const panel = byId("answers");
  panel.replaceChildren();
  panel.hidden = record.answers.length === 0;
  for (const { name, shown, copy } of record.answers) {
    const answer = add(panel, "div", "", "answer");
    answer.dataset.name = name;
    add(answer, "span", capitalized(name), "aside");
    add(answer, "code", shown);
    if (copy !== undefined) addCopyButton(answer, copy, `Copy the ${name}`);
  }
}
