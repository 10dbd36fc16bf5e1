// The rails. The input comes from the right, the output leaves to the left, and the stack is the siding.
// Lengths are in pixels.
import { add, byId, clamp, pixelsInRem } from "./dom.js";
import { stateAt } from "./state.js";

const SMALLEST_ROOMY_TYPE = 14;
const SMALLEST_TYPE = 11;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

let tokens = new Map(); // the element of each, by its name
let sizes = new Map(); // the room that each takes
let lastPlaces = new Map();
let typeSize = 0;

export function loadYard(record) {
  byId("parser-name").textContent = record.parser;
  byId("yard-panel").classList.toggle("tall", record.folds !== null);
  for (const list of byId("yard").querySelectorAll("ol")) list.replaceChildren();
  tokens = new Map();
  lastPlaces = new Map();
  for (const [name, { label, kind, power }] of Object.entries(record.tokens)) {
    const token = add(byId("offstage"), "li", label, `chip ${kind}`);
    if (power) token.dataset.power = power;
    tokens.set(name, token);
  }
  fitYard(record);
}

/** Chooses one size of type for the whole run, at which its longest state fits on the line if it can. */
export function fitYard(record) {
  const width = byId("yard").clientWidth;
  const usual = 1.25 * pixelsInRem();
  const sizeThatFits = () => Math.floor((typeSize * (width - 4)) / longestLine(record));
  setType(usual, false);
  const roomySize = sizeThatFits();
  if (roomySize >= usual) return;
  if (roomySize >= SMALLEST_ROOMY_TYPE) {
    setType(roomySize, false);
    return;
  }
  setType(SMALLEST_ROOMY_TYPE, true);
  setType(clamp(sizeThatFits(), SMALLEST_TYPE, SMALLEST_ROOMY_TYPE), true);
}

function setType(size, isTight) {
  typeSize = size;
  byId("yard").style.fontSize = `${size}px`;
  byId("yard").classList.toggle("tight", isTight);
  const gap = (isTight ? 0.08 : 0.2) * size;
  sizes = new Map();
  for (const [name, token] of tokens) {
    const { width, height } = token.getBoundingClientRect();
    sizes.set(name, { width: width + gap, height: height + 0.15 * size });
  }
}

/** The radius of the curves into the siding. */
function bend() {
  return 1.3 * typeSize;
}

function lengthOf(names) {
  return names.reduce((sum, name) => sum + sizes.get(name).width, 0);
}

function longestLine(record) {
  let longest = 0;
  for (let frame = 0; frame <= record.steps.length; frame++) {
    const { input, output } = trainsAt(record, stateAt(record, frame).step);
    longest = Math.max(longest, lengthOf(input) + lengthOf(output));
  }
  return longest + 2 * bend();
}

/** With two stacks the operands stand where the output would. Postfix and prefix have neither. */
function trainsAt(record, step) {
  const output = record.rpn.slice(0, step.outputSize).map((token) => token.name);
  return {
    input: record.input.slice(step.taken),
    stack: step.stack,
    output: record.hasOutputTrack ? output : step.operands,
  };
}

/** It stays in the middle for as long as it can, and then gives way to the longer train. */
function junctionFor(trains, width) {
  const leastLeft = lengthOf(trains.output) + bend();
  const leastRight = lengthOf(trains.input) + bend();
  const widestOnStack = Math.max(0, ...trains.stack.map((name) => sizes.get(name).width));
  let x = clamp(width / 2, leastLeft, width - leastRight);
  if (leastLeft + leastRight > width) x = (width * leastLeft) / (leastLeft + leastRight);
  const margin = Math.min(Math.max(bend(), widestOnStack / 2), width / 2);
  return { x: clamp(x, margin, width - margin), y: 1.35 * pixelsInRem() + typeSize };
}

/** From the junction outwards, so the tokens that do not fit are those furthest from it. */
function placeTokens(trains, junction, { clientWidth: width, clientHeight: height }) {
  const places = new Map();
  let x = junction.x + bend();
  for (const name of trains.input) {
    const room = sizes.get(name).width;
    places.set(name, { line: "input", x: x + room / 2, y: junction.y, isSeen: x + room <= width + 2 });
    x += room;
  }
  x = junction.x - bend();
  for (const name of trains.output.toReversed()) {
    const room = sizes.get(name).width;
    places.set(name, { line: "output", x: x - room / 2, y: junction.y, isSeen: x - room >= -2 });
    x -= room;
  }
  let y = junction.y + typeSize;
  for (const name of trains.stack.toReversed()) {
    const room = sizes.get(name).height;
    const isSeen = name === trains.stack.at(-1) || y + room <= height;
    places.set(name, { line: "stack", x: junction.x, y: y + room / 2, isSeen });
    y += room;
  }
  return places;
}

export function drawYard(record, state, foldedDepths, animates) {
  const yard = byId("yard");
  const trains = trainsAt(record, state.step);
  trains.stack = trains.stack.filter((_, depth) => !foldedDepths.includes(depth));
  const junction = junctionFor(trains, yard.clientWidth);
  const places = placeTokens(trains, junction, yard);
  const isAnimated = animates && !reducedMotion.matches;

  byId("yard-panel").classList.toggle("active", state.isInParser);
  yard.classList.toggle("animated", isAnimated);
  drawRails(junction, yard);
  const titles = { input: "Input", output: record.outputName, stack: record.stackName };
  for (const [line, names] of Object.entries(trains)) {
    const unseen = names.filter((name) => !places.get(name).isSeen).length;
    const folded = line === "stack" ? foldedDepths.length : 0;
    byId(`${line}-sign`).textContent = signFor(titles[line], unseen, folded);
    byId(`${line}-track`).append(...names.map((name) => tokens.get(name)));
  }
  placeStackSign(junction, trains.stack, yard.clientWidth);

  const offstage = { ...junction, isSeen: false };
  for (const [name, token] of tokens) {
    if (!places.has(name)) byId("offstage").append(token);
    token.classList.toggle("fault", state.step.faulty.includes(name));
    const [from, to] = [lastPlaces.get(name) ?? offstage, places.get(name) ?? offstage];
    token.dataset.line = to.line ?? ""; // for the tests
    Object.assign(token.style, lookAt(to));
    if (isAnimated && (from.isSeen || to.isSeen)) roll(token, from, to, junction);
  }
  lastPlaces = places;
}

function signFor(title, unseen, folded) {
  const remarks = [];
  if (unseen) remarks.push(`${unseen} more`);
  if (folded) remarks.push(`${folded} folded`);
  return remarks.length ? `${title} (${remarks.join(", ")})` : title;
}

/** Beside the siding, on the side that has more room. */
function placeStackSign(junction, stack, width) {
  const clearance = Math.max(typeSize, ...stack.map((name) => sizes.get(name).width / 2)) + 6;
  const isOnTheLeft = junction.x >= width / 2;
  byId("stack-sign").style.right = isOnTheLeft ? `${width - junction.x + clearance}px` : "";
  byId("stack-sign").style.left = isOnTheLeft ? "" : `${junction.x + clearance}px`;
}

function drawRails({ x, y }, { clientWidth: width, clientHeight: height }) {
  const curveFrom = (side) => `M${side * bend()} ${y} Q0 ${y} 0 ${y + bend()}`;
  for (const line of byId("rails").querySelectorAll(".line")) line.setAttribute("d", `M0 ${y} H${width}`);
  for (const siding of byId("rails").querySelectorAll(".siding")) {
    siding.setAttribute("d", `${curveFrom(1)} ${curveFrom(-1)} V${height}`);
    siding.style.transform = `translateX(${x}px)`;
  }
}

function lookAt({ x, y, isSeen }) {
  return { transform: `translate(${x}px, ${y}px) translate(-50%, -50%)`, opacity: isSeen ? 1 : 0 };
}

function roll(token, from, to, junction) {
  const changesLine = from.line && to.line && from.line !== to.line;
  const turns = changesLine && (from.line === "stack" || to.line === "stack");
  const way = turns
    ? [from, { x: junction.x, y: junction.y + 0.3 * typeSize, isSeen: true }, to]
    : [from, to];
  token.animate(way.map(lookAt), { duration: 500, easing: "ease-in-out" });
}
