// Buttons that copy a text, and say that they have.
import { add, addButton } from "./dom.js";

/** `label` is for a screen reader, to which many buttons named "Copy" would be alike. */
export function addCopyButton(parent, text, label) {
  const button = addButton(parent, "Copy", () => copyBy(button, text), "copy");
  button.setAttribute("aria-label", label);
}

export async function copyBy(button, text) {
  button.dataset.label ??= button.textContent;
  button.style.minWidth = `${button.offsetWidth}px`;
  const isCopied = await writeToClipboard(text);
  button.focus();
  button.textContent = isCopied ? "Done" : "Failed";
  setTimeout(() => {
    button.textContent = button.dataset.label;
  }, 1500);
}

async function writeToClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page on plain HTTP, or in a notebook's frame, has only the older way.
    const area = add(document.body, "textarea", text, "unseen");
    area.select();
    const isCopied = document.execCommand("copy");
    area.remove();
    return isCopied;
  }
}
