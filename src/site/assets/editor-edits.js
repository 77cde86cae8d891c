// Makes edits in a textarea, for keys and for scripts, so that the browser can undo them.
import { closeBlock, indent, newLine, outdent } from "./editor-indent.js";

/** @typedef {import("./editor-indent.js").Edit} Edit */

/** @type {(textarea: HTMLTextAreaElement, language: () => string) => void} */
export function bindKeys(textarea, language) {
  let isLeaving = false;
  let isApplying = false;
  /** @type {(event: Event, edit: Edit | null) => void} */
  function instead(event, edit) {
    if (!edit) return;
    event.preventDefault();
    isApplying = true;
    apply(textarea, edit);
    isApplying = false;
    revealCaret(textarea);
  }

  textarea.addEventListener("keydown", event => {
    if (event.isComposing || event.key === "Shift") return;
    const isPlainTab = event.key === "Tab" && !(event.ctrlKey || event.altKey || event.metaKey);
    if (isPlainTab && !isLeaving) instead(event, (event.shiftKey ? outdent : indent)(textarea));
    isLeaving = event.key === "Escape";
  });
  textarea.addEventListener("blur", () => (isLeaving = false));
  // A phone's keyboard names no keys, but it does say what it is about to insert.
  textarea.addEventListener("beforeinput", event => {
    if (isApplying || event.isComposing || !event.cancelable) return;
    const { inputType, data } = event;
    if (inputType === "insertLineBreak") instead(event, newLine(textarea, language()));
    if (inputType === "insertText" && data === "}") instead(event, closeBlock(textarea));
  });
}

/** @type {(textarea: HTMLTextAreaElement) => number} */
export const lineHeightOf = textarea => parseFloat(getComputedStyle(textarea).lineHeight) || 20;

/**
 * A browser scrolls to the caret after its own edits, but not after a script's.
 * @type {(textarea: HTMLTextAreaElement) => void}
 */
function revealCaret(textarea) {
  if (textarea.selectionStart !== textarea.selectionEnd) return;
  const lines = textarea.value.slice(0, textarea.selectionStart).split("\n");
  const height = lineHeightOf(textarea);
  const least = (lines.length + 1) * height - textarea.clientHeight;
  const most = (lines.length - 1) * height;
  textarea.scrollTop = Math.min(Math.max(textarea.scrollTop, least), most);
  if (/^\s*}?$/.test(lines[lines.length - 1])) textarea.scrollLeft = 0;
}

/**
 * Only `execCommand` puts an edit into the browser's own history, and only where the focus is.
 * @type {(textarea: HTMLTextAreaElement, edit: Edit) => void}
 */
export function apply(textarea, { start, end, text, select }) {
  const direction = textarea.selectionDirection;
  if (textarea.value.slice(start, end) !== text) {
    textarea.focus({ preventScroll: true });
    textarea.setSelectionRange(start, end);
    if (document.activeElement !== textarea || !insert(text)) {
      textarea.setRangeText(text, start, end, "end");
      textarea.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }
  const [from, to] = select ?? [start + text.length, start + text.length];
  textarea.setSelectionRange(from, to, direction);
}

/**
 * Chromium would apply the old text's history to the new, unless the field is taken off the page.
 * @type {(textarea: HTMLTextAreaElement, text: string) => void}
 */
export function replaceWithoutHistory(textarea, text) {
  const hadFocus = document.activeElement === textarea;
  textarea.parentElement?.append(textarea);
  textarea.value = text;
  if (hadFocus) textarea.focus({ preventScroll: true });
}

/** @type {(text: string) => boolean} */
function insert(text) {
  if (!text) return document.execCommand("delete");
  // Chromium lays the text out again after each line of `insertText`, but once for `insertHTML`.
  const isLong = text.split("\n").length > 20;
  const escaped = () => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return (isLong && document.execCommand("insertHTML", false, escaped()))
    || document.execCommand("insertText", false, text);
}
