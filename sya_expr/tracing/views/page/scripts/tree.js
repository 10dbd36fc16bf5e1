// The syntax tree as it grows. Python lays out the finished tree. Until then there are several subtrees,
// and each is moved, whole, so that they stand in a row.
import { byId, clamp, pixelsInRem, reveal } from "./dom.js";
import { markToken } from "./machine.js";

const SPACE_BETWEEN_TREES = 22;
const SPACE_AROUND_TREES = 6;

/** In the order of the output, so each comes after its children. */
let treeNodes = [];

export function loadTree(record) {
  byId("tree").innerHTML = record.tree; // markup of our own, with all of the user's text escaped
  treeNodes = nodesOf(record);
  byId("download").hidden = treeNodes.length === 0;
  byId("download").onclick = () => downloadTree(record.treeFile);
}

/** A node's `box` is that of its whole subtree. */
function nodesOf(record) {
  const elements = new Map(
    [...byId("tree").querySelectorAll(".node")].map((each) => [each.dataset.index, each]),
  );
  const nodes = new Map();
  for (const [position, { name }] of record.rpn.entries()) {
    const element = elements.get(name); // the mark of a short circuit has none
    if (element) nodes.set(name, { element, position, box: boxOf(element.querySelector("rect")) });
  }
  for (const [name, node] of nodes) {
    node.parent = nodes.get(record.parents[name]);
    if (node.parent) growToHold(node.parent.box, node.box);
  }
  return [...nodes.values()];
}

function boxOf(rectangle) {
  const [x, y, width, height] = ["x", "y", "width", "height"].map((name) =>
    Number(rectangle.getAttribute(name)),
  );
  return { left: x, top: y, right: x + width, bottom: y + height };
}

function growToHold(box, inner) {
  box.left = Math.min(box.left, inner.left);
  box.right = Math.max(box.right, inner.right);
  box.bottom = Math.max(box.bottom, inner.bottom);
}

/** The roots when the output has this size, in the order of the text. */
function forestOf(outputSize) {
  const isBuilt = (node) => node !== undefined && node.position < outputSize;
  const roots = treeNodes.filter((node) => isBuilt(node) && !isBuilt(node.parent));
  return roots.sort((one, other) => one.element.dataset.index - other.element.dataset.index);
}

export function drawTree(record, state) {
  const roots = forestOf(state.step.outputSize);
  const shifts = new Map();
  let left = 0;
  for (const root of roots) {
    shifts.set(root, `translate(${left - root.box.left}px, ${-root.box.top}px)`);
    left += root.box.right - root.box.left + SPACE_BETWEEN_TREES;
  }
  for (const node of treeNodes.toReversed()) {
    if (!shifts.has(node)) shifts.set(node, shifts.get(node.parent));
    node.element.style.transform = shifts.get(node) ?? "";
    markToken(node.element, record, state, node.position);
  }
  const height = Math.max(0, ...roots.map(({ box }) => box.bottom - box.top));
  fitTree(Math.max(0, left - SPACE_BETWEEN_TREES), height);
  const newest = byId("tree").querySelector(".now") ?? roots.at(-1)?.element;
  reveal(byId("tree"), newest?.querySelector("rect"));
}

/** A big tree scrolls, and does not shrink past reading. */
function fitTree(widthOfTrees, heightOfTrees) {
  const [box, drawing] = [byId("tree"), byId("tree").firstElementChild];
  const [width, height] = [widthOfTrees + 2 * SPACE_AROUND_TREES, heightOfTrees + 2 * SPACE_AROUND_TREES];
  const fitting = Math.min((box.offsetWidth - 2) / width, (box.offsetHeight - 2) / height);
  const scale = clamp(fitting, 0.5, pixelsInRem() / 14);
  drawing.setAttribute("viewBox", `${-SPACE_AROUND_TREES} ${-SPACE_AROUND_TREES} ${width} ${height}`);
  drawing.style.width = `${width * scale}px`;
  drawing.style.height = `${height * scale}px`;
}

function downloadTree(svg) {
  const link = document.createElement("a");
  link.href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  link.download = "tree.svg";
  link.click();
}
