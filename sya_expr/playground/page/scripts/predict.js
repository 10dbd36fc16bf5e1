// Predict: the student names each move before it is shown. A round ends with a score and what was missed.
import { add, addButton, addProse, byId } from "../../../tracing/views/page/scripts/dom.js";
import { hasModifier, takesTyping } from "../../../tracing/views/page/scripts/keys.js";
import { goTo, player } from "../../../tracing/views/page/scripts/player.js";
import { isChecking } from "./check.js";
import { isPredicting } from "./fields.js";

/** A link may start a round part of the way in, so `answered` is a step and `asked` a count. */
let round = { answered: 0, asked: 0, missed: [], stepCount: 0 };

export function isAsking() {
  return isPredicting() && round.answered < round.stepCount;
}

function restrictPlayer() {
  player.limit = isAsking() ? round.answered : Infinity;
  player.mayFold = !isPredicting(); // every move is asked for
  player.hidesAnswers = isAsking() || isChecking();
}

/** For each new record, whether or not Predict is ticked, since that also lifts the restrictions. */
export function startRound({ replay, choices }, frame) {
  const stepCount = replay.steps.length;
  round = { answered: Math.min(frame, stepCount), asked: 0, missed: [], stepCount };
  byId("choices").replaceChildren();
  for (const [position, [action, meaning]] of choices.entries()) {
    const button = addButton(byId("choices"), "", () => guess(action));
    add(button, "kbd", position + 1).ariaHidden = true;
    button.append(action);
    Object.assign(button, { title: meaning, ariaKeyShortcuts: position + 1 });
  }
  restrictPlayer();
}

export function missedRules() {
  return round.missed.map(({ step }) => step.rule);
}

export function drawQuestion() {
  const isOpen = isAsking() && player.frame === round.answered;
  byId("question").hidden = !isAsking();
  for (const button of byId("choices").children) button.ariaDisabled = !isOpen;
  byId("score").textContent = `Score: ${round.asked - round.missed.length} of ${round.asked}`;
  if (isOpen && player.frame === 0) byId("reason").textContent = "what is the first move?";
}

/** Each move has a digit. */
export function guessByKey(event) {
  const isDigit = /^[1-9]$/.test(event.key);
  const areChoicesShown = byId("choices").offsetHeight > 0;
  if (!isDigit || !areChoicesShown || takesTyping(event.target) || hasModifier(event)) return;
  byId("choices").children[Number(event.key) - 1]?.click();
}

function guess(action) {
  if (!isAsking() || player.frame !== round.answered) return;
  const step = player.record.steps[round.answered];
  const isRight = action === step.action;
  round.answered += 1;
  round.asked += 1;
  if (!isRight) round.missed.push({ number: round.answered, step, guessed: action });
  restrictPlayer();
  goTo(round.answered);
  byId("verdict").textContent = isRight ? "Right." : `Not ${action}.`;
  byId("verdict").className = isRight ? "" : "wrong";
  if (!isAsking()) drawReport();
}

function drawReport() {
  const { asked, missed } = round;
  byId("report-title").textContent = `You got ${asked - missed.length} of ${asked} moves right`;
  byId("missed").replaceChildren();
  for (const { number, step, guessed } of missed) {
    const item = add(byId("missed"), "li");
    addButton(item, `Move ${number}`, () => goTo(number));
    addProse(add(item, "p"), `You said ${guessed}, and it is ${step.action}: ${step.reason}.`);
  }
  byId("report").hidden = false;
  byId("report").focus(); // the buttons that had the focus are gone
}
