// The editor of a problem's page: its language, its starter, and the drafts that were replaced.
import { attachEditor } from "./editor.js";
import { byId } from "./student-watch.js";

/** For each problem and language. */
const MOST_EARLIER_DRAFTS = 10;

/** @type {(key: string) => any} */
function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`judge:${key}`) ?? "null");
  } catch {
    return null;
  }
}

/** @type {(key: string, value: unknown) => boolean} */
function remember(key, value) {
  try {
    localStorage.setItem(`judge:${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/**
 * @param {HTMLFormElement} form
 * @returns {import("./editor.js").Editor}
 */
export function startEditor(form) {
  const textarea = /** @type {HTMLTextAreaElement} */ (byId("source"));
  const select = /** @type {HTMLSelectElement} */ (form.elements.namedItem("language"));
  const user = document.body.dataset.user;
  const place = `${user}:${form.dataset.problem}`;
  const draftKey = () => `${place}:${select.value}`;
  const starter = () => select.selectedOptions[0].dataset.starter ?? "";
  /** @type {() => string[]} */
  const earlier = () => recall(`earlier:${draftKey()}`) ?? [];
  const isOwnWork = () => textarea.value.trim() !== "" && textarea.value !== starter();

  /** @type {(words?: string) => void} */
  function tell(words = "") {
    Object.assign(byId("replaced"), { textContent: words, hidden: !words });
    byId("earlier-draft").hidden = earlier().every(text => text === textarea.value);
  }

  /**
   * The present text joins the earlier drafts.
   * @type {(text: string, what: string) => void}
   */
  function replace(text, what) {
    const isLosingWork = isOwnWork() && textarea.value !== text;
    let wayBack = "";
    if (isLosingWork) {
      const kept = [...earlier().filter(other => other !== textarea.value), textarea.value];
      const isKept = remember(`earlier:${draftKey()}`, kept.slice(-MOST_EARLIER_DRAFTS));
      wayBack = `${isKept ? "“Earlier draft”" : "Undo (Ctrl+Z)"} brings back what you had.`;
    }
    editor.setText(text);
    tell(isLosingWork ? `This is ${what}. ${wayBack}` : "");
  }

  /** The present text goes to the far end, so pressing again and again goes round them all. */
  function bringBack() {
    const others = earlier().filter(text => text !== textarea.value);
    const wanted = others.pop();
    if (wanted === undefined) return;
    remember(`earlier:${draftKey()}`, isOwnWork() ? [textarea.value, ...others] : others);
    editor.setText(wanted);
    editor.focus();
    tell();
  }

  function rememberLanguage() {
    for (const key of [place, user]) remember(`language:${key}`, select.value);
  }

  const opened = "opened" in form.dataset ? textarea.defaultValue : null;
  const usual = recall(`language:${place}`) ?? recall(`language:${user}`);
  const isOffered = [...select.options].some(({ value }) => value === usual);
  if (opened === null && isOffered) select.value = usual;
  textarea.value = starter();
  const editor = attachEditor(textarea, { language: select.value, draftKey: draftKey() });
  tell();
  if (opened !== null) {
    replace(opened, "the attempt that you opened");
    remember(`language:${place}`, select.value);
  }

  // A draft is found again only under its own language.
  textarea.addEventListener("input", rememberLanguage, { once: true });
  select.addEventListener("change", () => {
    editor.setLanguage(select.value, draftKey(), starter());
    rememberLanguage();
    tell();
  });
  byId("earlier-draft").addEventListener("click", bringBack);
  byId("to-starter").addEventListener("click", () => replace(starter(), "the starter"));
  byId("to-starter").hidden = false;
  return editor;
}
