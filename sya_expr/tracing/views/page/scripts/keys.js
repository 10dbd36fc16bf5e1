// Steps by keyboard, wherever a key has no other work to do.
import { byId } from "./dom.js";
import { commands, player } from "./player.js";

const COMMANDS_BY_KEY = {
  ArrowLeft: "back",
  ArrowRight: "forward",
  PageUp: "back", // as a presenter's clicker sends
  PageDown: "forward",
  Home: "start",
  End: "end",
  " ": "play",
};

export function takesTyping(element) {
  return element.matches("textarea, select, input:not([type])");
}

export function hasModifier(event) {
  return event.altKey || event.ctrlKey || event.metaKey;
}

function belongsToTheFocus({ key, target }) {
  if (key.startsWith("Page")) return false;
  if (takesTyping(target)) return true;
  if (target.matches("[type=radio]")) return true;
  return key === " " && target.matches("button, [type=checkbox]");
}

/** Below a long diagnosis the replay may be out of sight. The keys that scroll should then scroll. */
function isReplayInUse({ key, target }) {
  const { top, height } = byId("stage").getBoundingClientRect();
  if (!player.record || !height || byId("replay").classList.contains("stale")) return false;
  return key.startsWith("Arrow") || byId("replay").contains(target) || top < innerHeight / 2;
}

export function connectKeys() {
  addEventListener("keydown", (event) => {
    const command = COMMANDS_BY_KEY[event.key];
    if (!command || hasModifier(event) || belongsToTheFocus(event) || !isReplayInUse(event)) return;
    event.preventDefault();
    commands[command]();
  });
}
