// What the expr of each system answers to one call.
import { add, byId } from "../../../tracing/views/page/scripts/dom.js";

export function drawSystems({ systems, howManySystems, calls, noTrace = "" }) {
  byId("systems-panel").hidden = !systems;
  if (!systems) return;
  const subject = calls?.find((call) => call.isChosen).title ?? "This call";
  const agreement = systems.some((system) => system.differs) ? "they differ" : "all agree";
  byId("systems-title").textContent = `${subject}, on ${howManySystems} systems: ${agreement}`;
  byId("no-trace").textContent = noTrace;
  byId("systems").replaceChildren();
  for (const { name, stdout, stderr, status, differs, reasons, wasPasted } of systems) {
    const card = add(byId("systems"), "li", "", differs ? "differs" : "");
    const title = add(card, "div", "", "title");
    add(title, "b", name);
    add(title, "span", `status ${status}`, "aside");
    if (stdout !== null) add(card, "code", stdout);
    if (stderr) add(card, "p", stderr, "problem");
    if (wasPasted) add(add(card, "p"), "b", "This is the message that you pasted.");
    for (const reason of reasons) add(card, "p", `Here ${reason}.`, "aside");
  }
}
