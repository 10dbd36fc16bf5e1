// The doctor's diagnosis of a text for the shell, and the calls that are in it.
import { addCopyButton } from "../../../tracing/views/page/scripts/clipboard.js";
import { add, addButton, byId, capitalized } from "../../../tracing/views/page/scripts/dom.js";

/** `change` takes the fields that the user changes from here. */
export function drawDoctor(reply, change) {
  byId("doctor").hidden = !reply.diagnosis;
  if (!reply.diagnosis) return;
  drawDiagnosis(reply.diagnosis, change);
  drawCalls(reply, change);
}

function drawDiagnosis({ remark, findings, findingsLeftOut, fix, verdict, isAllWell }, change) {
  const panel = byId("findings");
  panel.replaceChildren();
  if (remark) add(panel, "p", remark);
  if (verdict && !remark) add(panel, "p", verdict, isAllWell ? "verdict" : "");
  const isNote = ({ severity }) => severity === "note";
  for (const finding of findings.filter((each) => !isNote(each))) addFinding(panel, finding, change);
  if (fix) addTextToCopy(panel, fix, change).id = "fix";
  for (const finding of findings.filter(isNote)) addFinding(panel, finding, change);
  if (findingsLeftOut) add(panel, "p", `And ${findingsLeftOut} more, which sya-expr check lists.`, "aside");
}

function addFinding(panel, { severity, code, message, place, help, suggestions }, change) {
  const finding = add(panel, "div", "", `finding ${severity}`);
  const headline = add(finding, "p");
  add(headline, "b", `${capitalized(severity)}:`);
  headline.append(` ${message} `);
  add(headline, "code", code, "aside");
  if (place) addPlace(finding, place);
  if (help) add(finding, "p", `Help: ${help}`);
  for (const suggestion of suggestions) addTextToCopy(finding, suggestion, change);
}

function addPlace(finding, { line, pieces: [before, marked, after] }) {
  const excerpt = add(finding, "pre");
  add(excerpt, "span", `line ${line}`, "aside");
  const text = add(excerpt, "code", before);
  add(text, "mark", marked || " ");
  text.append(after);
}

function addTextToCopy(parent, { title, shown, copy, caution }, change) {
  const block = add(parent, "div", "", "to-copy");
  const bar = add(block, "div", "", "title");
  add(bar, "b", capitalized(title || "suggested"));
  addCopyButton(bar, copy, `Copy: ${title}`);
  addButton(bar, "Try it", () => {
    change({ text: copy, call: "" });
    byId("text").focus();
  });
  add(add(block, "pre"), "code", shown);
  if (caution) add(block, "p", caution, "aside");
  return block;
}

function drawCalls({ calls, callsLeftOut }, change) {
  const list = byId("calls");
  const hadFocus = list.contains(document.activeElement);
  byId("calls-panel").hidden = calls.length === 0;
  list.replaceChildren();
  const hasAChoice = calls.filter((call) => call.isKnown).length > 1;
  for (const [position, call] of calls.entries()) {
    const item = add(list, "div", "", "call");
    const title = add(item, hasAChoice ? "label" : "p", "", "tick");
    if (hasAChoice) {
      const radio = add(title, "input");
      Object.assign(radio, { type: "radio", name: "call", checked: call.isChosen, disabled: !call.isKnown });
      radio.addEventListener("change", () => change({ call: String(position + 1) }));
    }
    add(title, "b", call.title);
    addArguments(item, call);
    add(item, "p", capitalized(call.outcome), call.fails ? "problem" : "");
  }
  if (callsLeftOut) add(list, "p", `And ${callsLeftOut} more calls.`, "aside");
  if (calls.some((call) => call.args.some((arg) => !arg.isKnown))) {
    const why =
      "it depends on a variable, a command or the files there. A variable of the shell can be set under Values.";
    add(list, "p", `A dashed argument is not known: ${why}`, "aside");
  }
  if (hadFocus) list.querySelector(":checked")?.focus();
}

function addArguments(item, { args, argsLeftOut }) {
  const row = add(item, "div", "", "arguments");
  for (const { text, isKnown } of args) add(row, "span", text, isKnown ? "chip operand" : "chip unknown");
  if (args.length === 0) add(row, "span", "no arguments", "aside");
  if (argsLeftOut) add(row, "span", `and ${argsLeftOut} more`, "aside");
}
