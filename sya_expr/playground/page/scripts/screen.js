// Keeps what is on the screen true to the fields: asks Python after each change, and draws its reply.
// The "picture" is all that is drawn from a reply: the diagnosis, the answers and the replay.
import { byId } from "../../../tracing/views/page/scripts/dom.js";
import { load, pause, player } from "../../../tracing/views/page/scripts/player.js";
import { lastFrameOf } from "../../../tracing/views/page/scripts/state.js";
import { pushAddress, replaceAddress } from "./address.js";
import { drawCheck, dropOutdatedAnswer, isChecking } from "./check.js";
import { drawDoctor } from "./doctor.js";
import { fields, isPredicting, requestOf } from "./fields.js";
import { drawSettings, drawStatus, fillForm } from "./form.js";
import { sameFrameIn } from "./place.js";
import { drawQuestion, startRound } from "./predict.js";
import { ask, isPythonStarting, readyReply } from "./python.js";
import { drawSystems } from "./systems.js";

// Where the replay is to stand after a change. A number is that frame, and a function finds one in a record.
export const SAME_PLACE = "same place";
export const RESULT = "result"; // or the start, for practice

const MILLISECONDS_UNNOTICED = 250;

let newestTurn = 0; // each refresh is a turn, and only the newest may draw
let wantedFrame = RESULT; // by the changes since the last picture
let pictured = null; // the request that the picture answers, and its reply
let isAwaitingReply = false;

/** One step of the browser's history. */
export function change(changes, frame = RESULT) {
  Object.assign(fields, changes);
  fillForm();
  pushAddress();
  return refresh(frame);
}

/** Gives a test of whether nothing has changed since now, for a reply that may come late. */
export function unchangedSinceNow() {
  const turn = newestTurn;
  return () => turn === newestTurn;
}

export async function refresh(frame) {
  // A change that overtakes another still has to go where that one would have gone.
  if (frame !== SAME_PLACE) wantedFrame = frame;
  newestTurn += 1;
  const isNewest = unchangedSinceNow();
  pause();
  dropOutdatedAnswer();

  byId("examples").hidden = fields.text.trim() !== "";
  if (fields.text.trim() === "") {
    takeReply({}, null);
    return;
  }
  const request = requestOf(fields);
  const isPictured = JSON.stringify(request) === JSON.stringify(pictured?.request);
  let reply = isPictured ? pictured.reply : readyReply(request);
  if (!reply) {
    isAwaitingReply = true;
    const timer = setTimeout(() => isNewest() && drawWaiting(request), MILLISECONDS_UNNOTICED);
    reply = await ask(request, isNewest);
    clearTimeout(timer);
  }
  if (!isNewest()) return;
  if (reply.problem) takeProblem(reply, request);
  else takeReply(reply, request);
}

/** "fresh" answers the fields. "stale" is of the same text, under other settings. "none" is not shown. */
export function setPicture(state) {
  document.body.dataset.picture = state;
  byId("replay").classList.toggle("stale", state !== "fresh");
}

function outdatePicture(request) {
  const isShown = document.body.dataset.picture !== "none";
  setPicture(isShown && pictured?.request?.text === request.text ? "stale" : "none");
}

function drawWaiting(request) {
  outdatePicture(request);
  drawStatus({
    reading: isPythonStarting() ? "Python is starting. The examples work meanwhile." : "Working…",
  });
}

function takeProblem(reply, request) {
  isAwaitingReply = false;
  outdatePicture(request);
  drawStatus(reply);
  if (reply.where === "grammar") byId("replay").hidden = false; // the grammar stands in it
}

function takeReply(reply, request) {
  isAwaitingReply = false;
  pictured = { request, reply };
  setPicture(request ? "fresh" : "none");
  drawSettings(reply);
  drawDoctor(reply, change);
  drawSystems(reply);
  drawCheck(reply); // before the round starts, which asks whether it is shown
  drawStatus(statusOf(reply));
  if (reply.offer) drawOffer(reply.offer);
  byId("report").hidden = true;
  byId("replay").hidden = !reply.replay;
  if (reply.replay) {
    const frame = frameIn(reply.replay);
    startRound(reply, frame);
    load(reply.replay, frame);
  } else {
    player.record = null;
  }
  wantedFrame = SAME_PLACE; // the wish has been met
}

function drawOffer(offer) {
  byId("offer").hidden = false;
  byId("offer").textContent = offer.label;
  byId("offer").onclick = () => change(offer.fields).then(() => byId("text").focus());
}

/** A formula's error is told beside the box too, unless the student is to foresee it. */
function statusOf({ reading, replay }) {
  const tellsError = replay?.failed && !replay.command && !isPredicting();
  return tellsError ? { reading, problem: replay.result, where: "text" } : { reading };
}

function frameIn(record) {
  if (typeof wantedFrame === "number") return wantedFrame;
  if (typeof wantedFrame === "function") return wantedFrame(record);
  if (isPredicting()) return 0;
  if (wantedFrame === SAME_PLACE && player.record) return sameFrameIn(record, player.record, player.frame);
  return isChecking() ? 0 : lastFrameOf(record);
}

export function onFrameShown() {
  drawQuestion();
  const isOfTheFields = document.body.dataset.picture === "fresh" && !isAwaitingReply;
  if (isOfTheFields) replaceAddress(player.frame);
}
