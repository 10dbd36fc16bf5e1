// The playground's controls. Every trace comes from Python: the server's, or Pyodide's in a worker.
const FIELDS = ["text", "grammar", "parser", "let"];
const INITIAL = { parser: "yard", let: "", ...DEFAULTS };
const state = { ...INITIAL };
// A shared link may start it part of the way in, so `answered` is a step and `asked` a count.
const newGame = (answered = 0) => ({ answered, asked: 0, right: 0 });
let game = newGame();
let [isAsking, wanted, worker] = [false, null, null];

const isExpr = () => /^\s*expr(\s|$)/.test(state.text);
const isPredicting = () => byId("predict").checked && game.answered < record.steps.length;

async function ask(body) {
  if (!DEFAULTS.pyodide) {
    const response = await fetch("trace", { method: "POST", body }).catch(() => {
      throw new Error("The server does not answer. Is sya-expr playground still running?");
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }
  if (location.protocol === "file:") throw new Error("To type your own, put this folder on a web server.");
  if (!worker) complain("text", "Python is starting. Meanwhile, step through this example.", "waiting");
  worker ??= new Worker("worker.js", { type: "module" });
  worker.postMessage({ pyodide: DEFAULTS.pyodide, body });
  const { data } = await new Promise((resolve) => (worker.onmessage = worker.onerror = resolve));
  if (!data?.reply) throw new Error(`Python could not run here. ${data?.failure ?? ""}`);
  return JSON.parse(data.reply);
}

function complain(where, message, kind = "") {
  for (const name of ["text", "grammar"]) {
    Object.assign(byId(`${name}-problem`), { textContent: name === where ? message : "", className: `problem ${kind}` });
    byId(name).setAttribute("aria-invalid", name === where && !kind);
  }
}

// One request is out at a time, and only the answer to the newest wish is shown.
async function follow(step) {
  wanted = step;
  if (isAsking) return;
  isAsking = true;
  let asked, reply;
  while (asked !== (asked = JSON.stringify({ ...state, pyodide: "" }))) {
    reply = await ask(asked).catch((error) => ({ problem: error.message, where: "text" }));
  }
  isAsking = false;
  document.body.classList.toggle("stale", Boolean(reply.problem));
  if (reply.problem) return complain(reply.where, reply.problem);
  const [target, isSame] = [wanted, JSON.stringify(reply) === JSON.stringify(record)];
  wanted = null;
  byId("grammar").readOnly = byId("parser").disabled = byId("let").disabled = isExpr();
  if (!isExpr() && byId("grammar").value !== state.grammar) byId("grammar").value = state.grammar;
  if (Number.isFinite(target)) game = newGame(Math.min(target, reply.steps.length));
  else if (!isSame) game = newGame();
  load(reply, target ?? frame);
}

function offerChoices() {
  const isOpen = isPredicting() && frame === game.answered;
  const labels = (record.choices ?? []).map(([action]) => action);
  if (byId("choices").textContent !== labels.join("")) {
    byId("choices").replaceChildren();
    for (const [action, meaning] of record.choices) {
      Object.assign(add(byId("choices"), action, "", "button"), { title: meaning, onclick: () => guess(action) });
    }
  }
  for (const button of byId("choices").children) button.setAttribute("aria-disabled", !isOpen);
  byId("tree").style.visibility = isPredicting() ? "hidden" : ""; // even the places of its leaves are a hint
  byId("question").hidden = !byId("predict").checked;
  byId("score").textContent = `Score: ${game.right} of ${game.asked}`;
  if (isPredicting()) byId("counter").textContent = `${frame} / ?`;
  if (isOpen && !frame) byId("reason").textContent = "what is the first move?";
}

function guess(action) {
  if (!isPredicting() || frame !== game.answered) return;
  const isRight = action === record.steps[frame].action;
  game = { answered: game.answered + 1, asked: game.asked + 1, right: game.right + isRight };
  goTo(frame + 1);
  Object.assign(byId("verdict"), { textContent: isRight ? "Right." : `Not ${action}.`, className: isRight ? "" : "wrong" });
}

function writeAddress() {
  const changed = FIELDS.filter((name) => name === "text" || state[name] !== INITIAL[name]);
  const address = new URLSearchParams(changed.map((name) => [name, state[name]]));
  address.set("step", frame);
  if (byId("predict").checked) address.set("predict", 1);
  history.replaceState(null, "", `#${address}`);
}

function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  for (const name of FIELDS) byId(name).value = address.get(name) ?? INITIAL[name];
  byId("parser").value ||= INITIAL.parser;
  for (const name of FIELDS) state[name] = byId(name).value;
  byId("predict").checked = address.has("predict");
  const step = parseInt(address.get("step"), 10);
  follow(step >= 0 ? step : address.has("text") ? Infinity : null);
}

hooks.furthest = () => (isPredicting() ? game.answered : lastFrame);
hooks.shown = () => {
  offerChoices();
  if (isAsking || document.body.classList.contains("stale")) return; // the picture is not of what is typed
  complain(record.failed && !isPredicting() ? "text" : "", record.result.replaceAll("`", ""));
  writeAddress();
};
for (const name of FIELDS) {
  byId(name).addEventListener("input", () => {
    state[name] = byId(name).value;
    follow(Infinity);
  });
}
byId("predict").addEventListener("change", () => {
  game = newGame();
  goTo(byId("predict").checked ? 0 : frame);
});
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("text").addEventListener("keydown", (event) => event.key === "Enter" && (goTo(0), byId("forward").focus()));
addEventListener("hashchange", readAddress);
Object.assign(byId("grammar"), { readOnly: false, maxLength: 4000 });
readAddress();
load(ready, 0);
