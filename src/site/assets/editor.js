// The code editor: a real textarea with invisible text, over a highlighted copy of the lines in
// view. Typing, selecting, input methods and undo thus stay the browser's own.
import { isUnsaved, loadDraft, saveDraft, storageKey } from "./editor-drafts.js";
import { apply, bindKeys, lineHeightOf, replaceWithoutHistory } from "./editor-edits.js";
import { highlightLines, lineElement } from "./highlight.js";

/**
 * @typedef {{line: number, isWarning?: boolean}} Mark
 *
 * @typedef {object} Editor Lines count from 1.
 * @property {(id: string, draftKey?: string, starter?: string) => void} setLanguage
 *   With another `draftKey`, it shows that draft, or else the starter.
 * @property {(text: string) => void} setText It can be undone.
 * @property {(marks: Mark[]) => void} markLines It brings the first into view.
 * @property {(line: number) => void} goToLine
 * @property {() => void} focus
 */

const KEYS_HELP = "Tab indents. To leave the editor, press Esc and then Tab.";
const NOT_SAVED = "This browser cannot keep your draft. Copy it before you leave the page.";

/** @type {(mark: Mark) => string} */
const classOf = ({ isWarning }) => (isWarning ? "warned" : "marked");

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

/**
 * The textarea's `value` is always the text. A stored draft takes the place of what it holds now.
 * @param {HTMLTextAreaElement} textarea
 * @param {{language?: string, draftKey?: string}} [options]
 * @returns {Editor}
 */
export function attachEditor(textarea, { language = "", draftKey = "" } = {}) {
  const { root, copy, numbers, status } = surround(textarea);
  let text = "";
  let lines = highlightLines(text, language);
  /** @type {Mark[]} */
  let marks = [];

  function draw() {
    const height = lineHeightOf(textarea);
    const first = Math.max(0, Math.floor(textarea.scrollTop / height) - 1);
    const shown = lines.slice(first, first + Math.ceil(textarea.clientHeight / height) + 2);
    copy.replaceChildren(...shown.map(lineElement));
    numbers.replaceChildren(...shown.map((_, index) => make("span", "", `${first + index + 1}`)));
    for (const column of [copy, numbers]) {
      marks.forEach(mark => column.children[mark.line - 1 - first]?.classList.add(classOf(mark)));
    }
    root.style.setProperty("--digits", `${Math.max(2, String(lines.length).length)}`);
    root.style.setProperty("--scrolled-x", `${textarea.scrollLeft}px`);
    root.style.setProperty("--scrolled-y", `${textarea.scrollTop - first * height}px`);
  }

  function refresh() {
    marks = marks.flatMap(({ line, isWarning }) => {
      const moved = followLine(line, text, textarea.value);
      return moved === null ? [] : [{ line: moved, isWarning }];
    });
    text = textarea.value;
    lines = highlightLines(text, language);
    draw();
  }

  /** @type {(news: string) => void} */
  function say(news) {
    const words = isUnsaved(draftKey) ? NOT_SAVED : news;
    // A screen reader would repeat the words each time that they were set.
    if (status.textContent !== words) status.textContent = words;
    status.classList.toggle("warning", words === NOT_SAVED);
  }

  /**
   * Shows the draft. This ends the history, so that undo cannot put one draft in place of another.
   * @type {(starter: string) => void}
   */
  function open(starter) {
    const draft = draftKey ? loadDraft(draftKey) : null;
    const hasDraft = Boolean(draft?.trim());
    replaceWithoutHistory(textarea, hasDraft ? String(draft) : starter);
    textarea.setSelectionRange(0, 0);
    textarea.scrollTo(0, 0);
    marks = [];
    say(hasDraft ? "Draft restored" : "");
    refresh();
  }

  /** Two tabs show one draft, so that neither overwrites the other's work with older text. */
  function followOtherTab() {
    const draft = draftKey ? loadDraft(draftKey) : null;
    if (!draft?.trim() || draft === textarea.value) return;
    const { selectionStart, scrollLeft, scrollTop } = textarea;
    replaceWithoutHistory(textarea, draft);
    textarea.setSelectionRange(selectionStart, selectionStart);
    textarea.scrollTo(scrollLeft, scrollTop);
    say("Draft updated from another tab");
    refresh();
  }

  /** @type {(line: number) => void} */
  function scrollToLine(line) {
    const top = (line - 1) * lineHeightOf(textarea);
    const room = textarea.clientHeight - 2 * lineHeightOf(textarea);
    const isInView = top >= textarea.scrollTop && top <= textarea.scrollTop + room;
    if (!isInView) textarea.scrollTo(0, top - room / 2);
    draw();
  }

  textarea.addEventListener("input", () => {
    refresh();
    if (!draftKey) return;
    saveDraft(draftKey, text);
    say("Draft saved in this browser");
  });
  textarea.addEventListener("scroll", draw);
  new ResizeObserver(draw).observe(textarea);
  window.addEventListener("storage", ({ key }) => key === storageKey(draftKey) && followOtherTab());
  window.addEventListener("pageshow", ({ persisted }) => persisted && followOtherTab());
  bindKeys(textarea, () => language);
  open(textarea.value);

  return {
    setLanguage(id, key = draftKey, starter = "") {
      const isSameDraft = key === draftKey;
      [language, draftKey] = [id, key];
      if (isSameDraft) refresh();
      else open(starter);
    },
    setText(replacement) {
      const focused = document.activeElement;
      const edit = { start: 0, end: text.length, text: replacement.replace(/\r\n?/g, "\n") };
      apply(textarea, { ...edit, select: [0, 0] });
      textarea.scrollTo(0, 0);
      if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    },
    markLines(wanted) {
      marks = wanted.filter(({ line }) => line <= lines.length);
      if (marks.length > 0) scrollToLine(marks[0].line);
      else draw();
    },
    goToLine(line) {
      const above = text.split("\n").slice(0, Math.max(0, line - 1));
      const start = above.reduce((length, words) => length + words.length + 1, 0);
      const caret = start + text.slice(start).search(/[^ \t]|$/);
      textarea.setSelectionRange(caret, caret);
      textarea.focus();
      scrollToLine(line);
    },
    focus: () => textarea.focus(),
  };
}

/**
 * Puts the editor's other parts around the textarea.
 * @param {HTMLTextAreaElement} textarea
 * @returns {Record<"root" | "copy" | "numbers" | "status", HTMLElement>}
 */
function surround(textarea) {
  const copy = make("div", "editor-copy");
  const numbers = make("div", "editor-numbers");
  const status = make("span", "editor-status");
  const help = make("span", "editor-keys", KEYS_HELP);
  const frame = make("div", "editor-frame", copy, numbers);
  const root = make("div", "editor", frame, make("div", "editor-foot", help, status));
  copy.ariaHidden = numbers.ariaHidden = "true";
  status.role = "status";
  help.id = `${textarea.id || textarea.name}-keys`;
  const attributes = {
    "aria-describedby": `${textarea.getAttribute("aria-describedby") ?? ""} ${help.id}`.trim(),
    autocapitalize: "off",
    autocomplete: "off",
    autocorrect: "off",
    dir: "ltr",
    // On iOS this also turns smart quotes and dashes off.
    spellcheck: "false",
    wrap: "off",
  };
  Object.entries(attributes).forEach(([name, value]) => textarea.setAttribute(name, value));
  root.translate = false;
  textarea.replaceWith(root);
  frame.append(textarea);
  return { root, copy, numbers, status };
}

/**
 * Where a line is after a change of the text, or null if the change touched it.
 * @type {(line: number, before: string, after: string) => number | null}
 */
function followLine(line, before, after) {
  const [old, now] = [before.split("\n"), after.split("\n")];
  if (old.slice(0, line).every((words, index) => words === now[index])) return line;
  const moved = line + now.length - old.length;
  const isRestSame = old.slice(line - 1).every((words, index) => words === now[moved - 1 + index]);
  return isRestSame ? moved : null;
}

/**
 * Gives a `<pre>` line numbers and highlighting, and brings the first marked line into its view.
 * @param {HTMLElement} pre
 * @param {{language?: string, marks?: Mark[]}} [options]
 */
export function showSource(pre, { language = "", marks = [] } = {}) {
  const text = (pre.textContent ?? "").replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const lines = highlightLines(text, language).map(lineElement);
  const code = make("code", "");
  for (const line of lines) {
    line.append("\n");
    code.append(line);
  }
  pre.replaceChildren(code);
  pre.classList.add("listing");
  pre.tabIndex = 0;
  pre.style.setProperty("--digits", `${Math.max(2, String(lines.length).length)}`);
  const shown = marks.filter(({ line }) => line <= lines.length);
  for (const mark of shown) {
    lines[mark.line - 1].classList.add(classOf(mark));
    lines[mark.line - 1].role = "mark";
  }
  if (shown.length > 0) pre.scrollTop = lines[shown[0].line - 1].offsetTop - pre.clientHeight / 2;
}
