"use strict";
// Replays a record that Python made. Frame 0 is the start. Then come the parser's steps, the machine's
// instructions, and the result.
const byId = (id) => document.getElementById(id);
const ready = JSON.parse(byId("record").textContent);
const START = { stack: [], operands: [], outputSize: 0, executed: 0, taken: 0, inHand: null, culprit: null, faulty: [], line: null };
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
// The playground changes these two: how far the viewer may go, and who hears of each frame.
const hooks = { furthest: () => lastFrame, shown() {} };
let record, lastFrame, words, tape, wagons, nodes, places;
let frame = 0;
let timer = null;

function add(parent, text, className = "", tag = "span") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

function addRows(body, rows) {
  body.replaceChildren();
  for (const cells of rows) {
    const row = add(body, "", "", "tr");
    for (const cell of cells) add(row, cell, "", "td");
  }
}

function load(data, wanted) {
  pause();
  record = data;
  lastFrame = record.steps.length + record.replayed + 1;
  for (const box of document.querySelectorAll("#expression, #rpn, #listing, #yard ol")) box.replaceChildren();
  if (record.command || !record.args.length) add(byId("expression"), record.command || "formula", "command");
  words = record.args.map((text) => add(byId("expression"), text));
  tape = record.rpn.map(({ label, kind }) => add(byId("rpn"), label, `chip ${kind}`));
  wagons = new Map(Object.entries(record.wagons).map(
    ([name, { label, kind }]) => [name, add(byId("offstage"), label, `chip ${kind}`, "li")],
  ));
  for (const line of record.listing) add(byId("listing"), line, "", "div");
  byId("tree").innerHTML = record.tree; // markup of our own, with all of the user's text escaped
  nodes = new Map([...document.querySelectorAll(".node")].map((node) => [node.dataset.index, node]));
  places = new Map();
  byId("parser-name").textContent = record.parser;
  byId("tape-name").textContent = record.tapeName;
  if (byId("grammar").readOnly) byId("grammar").value = record.grammar.trim();
  byId("grammar").rows = Math.max(byId("grammar").value.split("\n").length + Boolean(record.command), 3);
  byId("beside-panel").hidden = !record.beside;
  byId("slider").max = lastFrame;
  frame = -2;
  show(wanted);
}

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

  const sizeOf = (name) => wagons.get(name).offsetWidth + gap;
  const next = new Map();
  let y = track + bend;
  for (const name of [...step.stack].reverse()) {
    const room = wagons.get(name).offsetHeight + 0.2 * rem;
    next.set(name, { line: "stack", x: middle, y: y + room / 2 - 0.4 * rem, seen: !next.size || y + room < height - 0.6 * rem });
    y += room;
  }
  // A train that is longer than its track goes on in rows below it, clear of the stack.
  const clearance = Math.max(bend, ...step.stack.map((name) => sizeOf(name) / 2 + gap));
  function couple(line, names, left, right) {
    const length = names.reduce((sum, name) => sum + sizeOf(name), 0);
    const fits = length <= middle - bend + gap;
    const atJunction = line === "input" ? middle + bend : middle - bend + gap - length;
    let [x, row] = [fits ? atJunction : left, 0];
    const laid = names.map((name) => {
      if (!fits && x > left && x + sizeOf(name) > right + gap) [x, row] = [left, row + 1];
      x += sizeOf(name);
      return { name, x: x - (sizeOf(name) + gap) / 2, row };
    });
    // If even the rows are too few, what is nearest the junction stays in view.
    const rows = Math.max(Math.floor((height - track - rem) / pitch + 0.5), 1);
    const first = line === "output" ? Math.max(row + 1 - rows, 0) : 0;
    for (const each of laid) {
      const seen = each.row >= first && each.row < first + rows;
      next.set(each.name, { line, x: each.x, y: track + (each.row - first) * pitch, seen });
    }
  }
  // With two stacks the operands stand where the output would. Postfix and prefix have neither.
  const output = record.rpn.slice(0, step.outputSize).map((item) => item.wagon);
  const tracks = {
    input: record.input.slice(step.taken),
    stack: step.stack,
    output: record.outputName === "Output" ? output : step.operands,
  };
  couple("input", tracks.input, middle + clearance, width);
  couple("output", tracks.output, 0, middle - clearance);
  byId("offstage").append(...[...wagons].filter(([name]) => !next.has(name)).map(([, wagon]) => wagon));
  for (const [line, title] of [["input", "Input"], ["output", record.outputName], ["stack", record.stackName]]) {
    const unseen = tracks[line].filter((name) => !next.get(name).seen).length;
    byId(`${line}-sign`).textContent = unseen ? `${title} (${unseen} more)` : title;
    byId(`${line}-track`).append(...tracks[line].map((name) => wagons.get(name)));
  }

  const junction = { x: middle, y: track + 0.4 * rem, seen: true };
  const offstage = { x: middle, y: track, seen: false };
  const look = ({ x, y, seen }) => ({ transform: `translate(${x}px, ${y}px) translate(-50%, -50%)`, opacity: +seen });
  for (const [name, wagon] of wagons) {
    const [from, to] = [places.get(name) ?? offstage, next.get(name) ?? offstage];
    Object.assign(wagon.style, look(to));
    wagon.dataset.line = to.line ?? "";
    wagon.classList.toggle("fault", step.faulty.includes(name));
    if (animate && (from.seen || to.seen) && !reducedMotion.matches) {
      const turns = from.line && to.line && from.line !== to.line && [from.line, to.line].includes("stack");
      wagon.animate((turns ? [from, junction, to] : [from, to]).map(look), { duration: 500, easing: "ease-in-out" });
    }
  }
  places = next;
}

// The machine takes one token of the RPN for each instruction, so the two lists run in step.
function drawMachineAndTree(step, executed, inParser) {
  const sizeBefore = record.steps[record.steps.indexOf(step) - 1]?.outputSize ?? 0;
  const justOutput = step.outputSize > sizeBefore && step.action !== "mark" ? step.outputSize - 1 : -1;
  const current = inParser ? justOutput : executed - 1;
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
  const newest = (inParser ? step.outputSize : executed) - 1;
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

function drawListingAndTables(step, executed, inParser) {
  const line = inParser ? byId("listing").children[step.line] : null;
  for (const each of byId("listing").children) each.classList.toggle("now", each === line);
  reveal(byId("listing"), line);

  addRows(byId("beside"), (record.beside ?? []).slice(0, step.taken));
  if (inParser) byId("beside").lastChild?.classList.add("now");
  reveal(byId("beside-box"), byId("beside").lastChild);

  byId("summary-panel").hidden = frame !== lastFrame || !record.summary.length;
  addRows(byId("summary"), record.summary);

  const match = record.instructions.slice(0, executed).findLast((done) => done.match)?.match;
  byId("match-panel").hidden = !match;
  byId("match-title").textContent = match?.title ?? "";
  byId("match-verdict").textContent = match?.verdict ?? "";
  byId("match-verdict").className = match?.failed ? "failed" : "";
  addRows(byId("match-parts"), match?.parts ?? []);
}

function tell(event) {
  const [word, ...rest] = record.result.split(" ");
  const isResult = frame === lastFrame;
  const reason = isResult ? rest.join(" ") : event?.reason ?? "step with the arrow keys, or play with Space";
  const failed = isResult ? record.failed : event?.action === "error";
  byId("story").className = failed ? "failed" : isResult ? "finished" : "";
  byId("verdict").textContent = "";
  byId("action").textContent = isResult ? word : `${event?.action ?? "start"}:`;
  byId("notes").textContent = isResult ? record.pointer.join("\n") : event?.notes?.join("; ") ?? "";
  byId("reason").replaceChildren();
  // Our own sentences put operators in backquotes. The value of an expr call may hold any.
  const parts = isResult && record.command ? [reason] : reason.split("`");
  parts.forEach((text, part) => add(byId("reason"), text, "", part % 2 ? "code" : "span"));
}

function show(wanted) {
  const before = frame;
  frame = Math.max(0, Math.min(hooks.furthest(), wanted));
  const moves = Math.min(frame, record.steps.length);
  const executed = Math.min(frame - moves, record.replayed);
  const step = record.steps[moves - 1] ?? START;
  const inParser = !executed;

  byId("yard-panel").classList.toggle("active", inParser);
  byId("machine-panel").classList.toggle("active", !inParser);
  tell(record.instructions[executed - 1] ?? record.steps[moves - 1]);
  const inHand = frame === lastFrame ? null : inParser ? step.inHand : parseInt(record.rpn[executed - 1]?.wagon, 10);
  words.forEach((word, index) => word.classList.toggle("now", index === (step.culprit ?? inHand)));
  reveal(byId("expression"), words[inHand]);
  byId("slider").value = frame;
  byId("counter").textContent = `${frame} / ${lastFrame}`;
  for (const id of ["start", "back"]) byId(id).setAttribute("aria-disabled", frame === 0);
  for (const id of ["forward", "end", "play"]) {
    byId(id).setAttribute("aria-disabled", frame === hooks.furthest() && (id !== "play" || frame < lastFrame));
  }
  if (frame === hooks.furthest()) pause();
  hooks.shown();

  // These come last, since all the above can change the room that they have.
  drawListingAndTables(step, executed, inParser);
  fitTree();
  drawYard(step, inParser && Math.abs(frame - before) === 1);
  drawMachineAndTree(step, executed || step.executed, inParser);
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
byId("slider").addEventListener("input", (event) => goTo(Number(event.target.value)));
addEventListener("keydown", (event) => {
  const pressesButton = event.key === " " && event.target.tagName === "BUTTON";
  const isTyping = event.target.matches("textarea, select, input:not([type])") && !event.key.startsWith("Page");
  if (!KEYS[event.key] || pressesButton || isTyping || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  controls[KEYS[event.key]]();
});
addEventListener("resize", () => show(frame));
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = () => document.documentElement.classList.toggle("dark", prefersDark.matches);
prefersDark.onchange();

