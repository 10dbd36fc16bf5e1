"use strict";
// Frame 0 is the start. Then come the yard's steps, the machine's instructions, and the result.
const byId = (id) => document.getElementById(id);
const record = JSON.parse(byId("record").textContent);
const START = { stack: [], outputSize: 0, unread: 0, inHand: null };
const lastFrame = record.steps.length + record.instructions.length + 1;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
let frame = 0;
let timer = null;

function add(parent, text, className, tag = "span") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

const words = record.args.map((text) => add(byId("expression"), text, ""));
const tape = record.rpn.map(({ label, kind }) => add(byId("rpn"), label, `chip ${kind}`));
const wagons = new Map(
  Object.entries(record.wagons).map(([name, { label, kind }]) => [name, add(byId("yard"), label, `chip ${kind}`)]),
);
const nodes = new Map([...document.querySelectorAll(".node")].map((node) => [node.dataset.index, node]));
let places = new Map();

// Scrolls one box only: scrollIntoView would move the page too.
function reveal(box, element) {
  if (!element) return;
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.left < outer.left || inner.right > outer.right) {
    box.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
  }
}

// The input comes from the right, the output leaves to the left, and the stack is the siding.
function drawYard(step, animate) {
  const { clientWidth: width, clientHeight: height } = byId("yard");
  if (!width) return;
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const [middle, track, bend, gap, pitch] = [width / 2, 2.7 * rem, 2 * rem, 0.3 * rem, 2.25 * rem];
  const rails = `M0 ${track}H${width}M${middle - bend} ${track}Q${middle} ${track} ${middle} ${track + bend}`
    + `V${height}M${middle + bend} ${track}Q${middle} ${track} ${middle} ${track + bend}`;
  for (const path of byId("rails").children) path.setAttribute("d", rails);

  const widths = new Map([...wagons].map(([name, wagon]) => [name, wagon.offsetWidth]));
  const next = new Map();
  function couple(line, names, direction) {
    let edge = middle + direction * (bend - gap);
    for (const name of names) {
      const x = edge + (direction * widths.get(name)) / 2;
      edge += direction * (widths.get(name) + gap);
      next.set(name, { line, x, y: track, seen: name === names[0] || (edge > -gap && edge < width + gap) });
    }
  }
  couple("input", record.args.map((_, index) => String(index)).slice(step.unread), 1);
  couple("output", record.rpn.slice(0, step.outputSize).map((item) => item.wagon).reverse(), -1);
  [...step.stack].reverse().forEach((name, depth) => {
    const y = track + bend + 0.6 * rem + depth * pitch;
    next.set(name, { line: "stack", x: middle, y, seen: !depth || y + rem < height });
  });
  for (const [line, title] of [["input", "Input"], ["output", "Output"], ["stack", "Stack"]]) {
    const unseen = [...next.values()].filter((place) => place.line === line && !place.seen).length;
    byId(`${line}-sign`).textContent = unseen ? `${title} (${unseen} more)` : title;
  }

  const junction = { x: middle, y: track + 0.4 * rem, seen: true };
  const offstage = { x: middle, y: track, seen: false };
  const look = ({ x, y, seen }) => ({ transform: `translate(${x}px, ${y}px) translate(-50%, -50%)`, opacity: +seen });
  for (const [name, wagon] of wagons) {
    const [from, to] = [places.get(name) ?? offstage, next.get(name) ?? offstage];
    Object.assign(wagon.style, look(to));
    wagon.dataset.line = to.line ?? "";
    wagon.setAttribute("aria-hidden", !to.seen);
    wagon.classList.toggle("fault", step.action === "error" && name === String(step.inHand));
    if (animate && (from.seen || to.seen) && !reducedMotion.matches) {
      const turns = from.line !== to.line && [from.line, to.line].includes("stack");
      wagon.animate((turns ? [from, junction, to] : [from, to]).map(look), { duration: 500, easing: "ease-in-out" });
    }
  }
  places = next;
}

// The machine takes one token of the RPN for each instruction, so the two lists run in step.
function drawMachineAndTree(step, executed, inYard) {
  const justOutput = ["output", "pop"].includes(step.action) ? step.outputSize - 1 : -1;
  const current = inYard ? justOutput : executed - 1;
  record.rpn.forEach(({ wagon }, position) => {
    const action = position < executed ? record.instructions[position].action : null;
    const states = {
      now: position === current,
      built: position < step.outputSize,
      reached: action !== null,
      done: position < executed - 1,
      skipped: action === "skip",
      fault: action === "error",
    };
    tape[position].hidden = !states.built;
    for (const [state, on] of Object.entries(states)) {
      tape[position].classList.toggle(state, on);
      nodes.get(wagon)?.classList.toggle(state, on);
    }
  });
  byId("values").replaceChildren();
  for (const value of record.instructions[executed - 1]?.stack ?? []) add(byId("values"), value, "chip value");
  reveal(byId("values"), byId("values").lastChild);
  const newest = (inYard ? step.outputSize : executed) - 1;
  reveal(byId("rpn"), tape[newest]);
  reveal(byId("tree"), nodes.get(record.rpn[newest]?.wagon)?.querySelector("rect"));
}

// A big tree scrolls, and does not shrink past reading.
function fitTree() {
  const [box, drawing] = [byId("tree"), byId("tree").firstElementChild];
  const { width, height } = drawing.viewBox.baseVal;
  const size = parseFloat(getComputedStyle(document.documentElement).fontSize) / 18;
  const fit = Math.min((box.offsetWidth - 2) / width, (box.offsetHeight - 2) / height);
  const scale = Math.min(Math.max(fit, 0.7 * size), 1.4 * size);
  Object.assign(drawing.style, { width: `${width * scale}px`, height: `${height * scale}px` });
}

function tell(event) {
  byId("reason").replaceChildren();
  byId("notes").textContent = event?.notes?.join("; ") ?? "";
  byId("story").className = event?.action === "error" ? "failed" : "";
  if (frame === lastFrame) {
    const [word, ...rest] = record.result.split(" ");
    byId("story").className = record.failed ? "failed" : "finished";
    byId("action").textContent = word;
    byId("reason").textContent = rest.join(" ");
    return;
  }
  byId("action").textContent = `${event?.action ?? "start"}:`;
  const reason = event?.reason ?? "each argument is a token. Step with the arrow keys, or play with Space.";
  reason.split("`").forEach((text, part) => add(byId("reason"), text, "", part % 2 ? "code" : "span"));
}

function show(wanted) {
  const before = frame;
  frame = Math.max(0, Math.min(lastFrame, wanted));
  const moves = Math.min(frame, record.steps.length);
  const executed = Math.min(frame - moves, record.instructions.length);
  const step = record.steps[moves - 1] ?? START;
  const inYard = frame === moves || (frame === lastFrame && step.action === "error");

  byId("yard-panel").classList.toggle("active", inYard);
  byId("machine-panel").classList.toggle("active", !inYard);
  tell(frame === lastFrame ? null : record.instructions[executed - 1] ?? record.steps[moves - 1]);
  const inHand = inYard ? step.inHand : parseInt(record.rpn[executed - 1]?.wagon, 10);
  words.forEach((word, index) => word.classList.toggle("now", index === inHand));
  reveal(byId("expression"), words[inHand]);
  fitTree();
  drawYard(step, inYard && Math.abs(frame - before) === 1);
  drawMachineAndTree(step, inYard ? 0 : executed, inYard);

  byId("slider").value = frame;
  byId("counter").textContent = `${frame} / ${lastFrame}`;
  for (const id of ["start", "back"]) byId(id).setAttribute("aria-disabled", frame === 0);
  for (const id of ["forward", "end"]) byId(id).setAttribute("aria-disabled", frame === lastFrame);
  if (frame === lastFrame) pause();
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function goTo(wanted) {
  pause();
  show(wanted);
}

const controls = {
  start: () => goTo(0),
  back: () => goTo(frame - 1),
  forward: () => goTo(frame + 1),
  end: () => goTo(lastFrame),
  theme: () => document.documentElement.classList.toggle("dark"),
  play() {
    if (timer) return pause();
    timer = setInterval(() => show(frame + 1), 1400);
    byId("play").textContent = "Pause";
    show(frame === lastFrame ? 0 : frame + 1);
  },
};
// A presenter's clicker sends PageUp and PageDown.
const KEYS = {
  ArrowLeft: "back", PageUp: "back", ArrowRight: "forward", PageDown: "forward", Home: "start", End: "end", " ": "play",
};

for (const [id, control] of Object.entries(controls)) byId(id).addEventListener("click", control);
byId("slider").max = lastFrame;
byId("slider").addEventListener("input", (event) => goTo(Number(event.target.value)));
addEventListener("keydown", (event) => {
  const pressesButton = event.key === " " && event.target.tagName === "BUTTON";
  if (!KEYS[event.key] || pressesButton || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  controls[KEYS[event.key]]();
});
addEventListener("resize", () => show(frame));
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = () => document.documentElement.classList.toggle("dark", prefersDark.matches);
prefersDark.onchange();
show(0);
