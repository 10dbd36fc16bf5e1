// The playground's script: what each control does. `screen.js` does the rest.
import { byId } from "../../../tracing/views/page/scripts/dom.js";
import { connectKeys } from "../../../tracing/views/page/scripts/keys.js";
import { connectPlayer, player } from "../../../tracing/views/page/scripts/player.js";
import { connectTheme } from "../../../tracing/views/page/scripts/theme.js";
import { pushAddress, readAddress, replaceAddress } from "./address.js";
import { checkAnswer, isChecking } from "./check.js";
import { fields, requestOf, USUAL_FIELDS } from "./fields.js";
import { CHOSEN_FIELDS, drawSettings, drawStatus, fillForm, fitBox, TYPED_FIELDS } from "./form.js";
import { frameOfOldLink } from "./place.js";
import { guessByKey, isAsking, missedRules } from "./predict.js";
import { ask, isPythonStarting, warmUp } from "./python.js";
import {
  change,
  onFrameShown,
  RESULT,
  refresh,
  SAME_PLACE,
  setPicture,
  unchangedSinceNow,
} from "./screen.js";

let fieldBeingTyped = null; // all that is typed into it at one go is one step of the history
let isReadAsOfOld = false; // an old link has chosen how to read its text, which the user has not

function openLink() {
  const { linked, step, isOld } = readAddress();
  Object.assign(fields, linked);
  fieldBeingTyped = null;
  isReadAsOfOld = isOld;
  fillForm();
  setPicture("none"); // it is of another link
  drawSettings({});
  drawStatus({});
  scrollTo(0, 0);
  if (step === null) refresh(RESULT);
  else if (isOld) refresh((record) => frameOfOldLink(record, step));
  else refresh(step);
}

function onTyping(name) {
  fields[name] = byId(name).value;
  if (name === "text") {
    fields.call = "";
    if (isReadAsOfOld) fields.read = "auto";
    isReadAsOfOld = false;
  }
  fillForm();
  if (fieldBeingTyped === name) replaceAddress(null);
  else pushAddress();
  fieldBeingTyped = name;
  refresh(name === "text" ? RESULT : SAME_PLACE);
}

function onChoosing(name) {
  if (name === "read") isReadAsOfOld = false;
  change({ [name]: byId(name).value }, SAME_PLACE);
}

/** Enter goes to the first step. Shell has lines, so there it is a new line, as Shift and Enter always is. */
function onKeyInBox(event) {
  const isPlainEnter = event.key === "Enter" && !event.shiftKey && !event.isComposing;
  const isShell = !byId("doctor").hidden;
  if (!isPlainEnter || isShell) return;
  event.preventDefault();
  refresh(0).then(focusOnWhatIsNext);
}

function focusOnWhatIsNext() {
  if (isChecking()) byId("answer").focus();
  else if (isAsking()) byId("choices").firstElementChild.focus();
  else if (player.record) byId("forward").focus();
}

async function nextExercise() {
  if (isPythonStarting()) drawStatus({ reading: "Python is starting…" });
  const isStillWanted = unchangedSinceNow();
  const seed = String(Math.random());
  const reply = await ask({ ...requestOf(fields), ask: "exercise", missed: missedRules().join(" "), seed });
  if (!isStillWanted()) return;
  if (reply.problem) drawStatus(reply);
  else change(reply.fields, 0).then(focusOnWhatIsNext);
}

async function showMove(move) {
  await change(move.fields, move.step);
  byId("forward").focus();
  byId("replay").scrollIntoView({ block: "nearest" });
}

function connectControls() {
  for (const name of TYPED_FIELDS) {
    byId(name).addEventListener("input", () => onTyping(name));
    byId(name).addEventListener("blur", () => {
      fieldBeingTyped = null;
    });
  }
  for (const name of CHOSEN_FIELDS) byId(name).addEventListener("change", () => onChoosing(name));
  byId("text").addEventListener("keydown", onKeyInBox);
  byId("reset-grammar").addEventListener("click", () => {
    change({ grammar: USUAL_FIELDS.grammar }, SAME_PLACE);
    byId("grammar").focus();
  });
  byId("controls").addEventListener("submit", (event) => event.preventDefault());
  byId("fold").addEventListener("change", () => {
    fields.fold = byId("fold").checked ? "1" : "";
    replaceAddress(player.frame);
  });
}

function connectPractice() {
  byId("predict").addEventListener("change", () => {
    if (byId("predict").checked) change({ predict: "1", check: "" }, 0);
    else change({ predict: "" }, SAME_PLACE);
  });
  byId("check").addEventListener("change", () => {
    if (byId("check").checked) change({ check: "postfix", predict: "" }, 0);
    else change({ check: "" }, SAME_PLACE);
  });
  byId("check-goal").addEventListener("change", () => change({ check: byId("check-goal").value }, 0));
  byId("check-form").addEventListener("submit", (event) => {
    event.preventDefault();
    checkAnswer(showMove, nextExercise);
  });
  addEventListener("keydown", guessByKey);
  byId("try-again").addEventListener("click", () => refresh(0).then(focusOnWhatIsNext));
  byId("next-exercise").addEventListener("click", nextExercise);
}

player.onFrame = onFrameShown;
connectTheme();
connectPlayer();
connectKeys();
connectControls();
connectPractice();
addEventListener("hashchange", openLink);
addEventListener("resize", fitBox);
warmUp();
openLink();
if (fields.text === "") byId("text").focus();
