// The pseudo-code. The line that runs is lit, and the tests that decide the move say how they came out.
import { add, byId, reveal } from "./dom.js";

export function drawListing(record, state) {
  const { instruction, step, isInParser } = state;
  const lines = instruction ? record.machineListing : record.listing;
  const lights = instruction?.lights ?? (isInParser ? step.lights : {});
  const listing = byId("listing");
  const scrolled = listing.scrollTop;

  byId("listing-title").textContent = instruction ? "Algorithm of the machine" : "Algorithm";
  listing.replaceChildren();
  for (const [number, text] of lines.entries()) {
    const light = lights[number];
    const line = add(listing, "div", "", light);
    add(line, "span", text);
    if (light === "yes" || light === "no") add(line, "b", light);
  }
  listing.scrollTop = scrolled;
  reveal(listing, listing.querySelector(".yes, .no"));
  reveal(listing, listing.querySelector(".runs"));
}
