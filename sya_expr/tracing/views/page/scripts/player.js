// Holds the record and the frame that is shown, and has each panel draw them. `state.js` says what a
// frame is. A record is here what `replay.py` makes of one.
import { loadAnswers } from "./answers.js";
import { byId, clamp } from "./dom.js";
import { drawListing } from "./listing.js";
import { drawMachine, loadMachine } from "./machine.js";
import { drawRules, loadRules } from "./rules.js";
import { lastFrameOf, stateAt } from "./state.js";
import { drawStory } from "./story.js";
import { drawTable, loadTable } from "./table.js";
import { drawTree, loadTree } from "./tree.js";
import { drawYard, fitYard, loadYard } from "./yard.js";

const MILLISECONDS_FOR_A_FRAME = 1400;

export const player = {
  record: null,
  frame: 0,
  // The playground sets these.
  limit: Infinity, // the furthest frame that may be shown
  hidesAnswers: false, // and the steps that are still to come
  mayFold: true,
  onFrame() {},
};
let playTimer = null;

export function load(record, frame) {
  pause();
  player.record = record;
  loadAnswers(record);
  loadYard(record);
  loadMachine(record);
  loadTable(record, goTo);
  loadTree(record);
  loadRules(record);
  showFrame(frame);
}

export function goTo(frame) {
  pause();
  showFrame(frame, true);
}

function furthestFrame() {
  return Math.min(player.limit, lastFrameOf(player.record));
}

function canFold() {
  return player.record.folds !== null && player.mayFold;
}

function isFolded() {
  return canFold() && byId("fold").checked;
}

function foldAt(frame) {
  return isFolded() ? player.record.folds[frame - 1] : undefined;
}

/** The next frame in a direction, 1 or -1, that is not folded away. */
function neighbour(direction) {
  let frame = player.frame + direction;
  while (foldAt(frame)?.isSkipped) frame += direction;
  return frame;
}

function showFrame(wanted, mayAnimate = false) {
  const { record } = player;
  const isNextDoor = wanted === neighbour(1) || wanted === neighbour(-1);
  player.frame = clamp(wanted, 0, furthestFrame());
  if (foldAt(player.frame)?.isSkipped) player.frame = neighbour(-1);
  if (player.frame === furthestFrame()) pause();
  const state = stateAt(record, player.frame);

  byId("replay").classList.toggle("practice", player.hidesAnswers);
  byId("replay").classList.toggle("folded", isFolded());
  byId("fold-label").hidden = !canFold();
  drawStory(record, state);
  drawButtons();
  player.onFrame(state);
  drawMachine(record, state);
  drawToSize(state, mayAnimate && isNextDoor); // last, since all the above can change the room that is left
}

/** What depends on the size of its panel. */
function drawToSize(state, animates) {
  const { record } = player;
  drawRules(record, state);
  drawListing(record, state);
  drawTable(state, player.hidesAnswers);
  drawTree(record, state);
  drawYard(record, state, foldAt(state.moves)?.depths ?? [], animates);
}

function drawButtons() {
  const { frame, record } = player;
  const isHeldBack = furthestFrame() < lastFrameOf(record);
  Object.assign(byId("slider"), { max: furthestFrame(), value: frame });
  byId("counter").textContent = `${frame} / ${isHeldBack ? "?" : lastFrameOf(record)}`;
  // Not `disabled`, which would take the focus away from whoever has just pressed one.
  for (const id of ["start", "back"]) byId(id).ariaDisabled = frame === 0;
  for (const id of ["forward", "end"]) byId(id).ariaDisabled = frame === furthestFrame();
  byId("play").ariaDisabled = isHeldBack && frame === furthestFrame();
}

export function pause() {
  clearInterval(playTimer);
  playTimer = null;
  byId("play").textContent = "Play";
}

function playOrPause() {
  if (playTimer) {
    pause();
    return;
  }
  playTimer = setInterval(() => showFrame(neighbour(1), true), MILLISECONDS_FOR_A_FRAME);
  byId("play").textContent = "Pause";
  const isAtTheEnd = player.frame === lastFrameOf(player.record);
  showFrame(isAtTheEnd ? 0 : neighbour(1), true);
}

/** By the id of each one's button. */
export const commands = {
  start: () => goTo(0),
  back: () => goTo(neighbour(-1)),
  play: playOrPause,
  forward: () => goTo(neighbour(1)),
  end: () => goTo(Infinity),
};

export function connectPlayer() {
  for (const [id, command] of Object.entries(commands)) byId(id).addEventListener("click", command);
  byId("slider").addEventListener("input", (event) => goTo(Number(event.target.value)));
  byId("fold").addEventListener("change", () => goTo(player.frame));
  // The window may change, and so may what stands above the stage.
  new ResizeObserver(() => {
    if (!player.record || !byId("yard").clientWidth) return;
    fitYard(player.record);
    drawToSize(stateAt(player.record, player.frame), false);
  }).observe(byId("stage"));
}
