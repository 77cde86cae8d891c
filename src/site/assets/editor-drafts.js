// Drafts, kept in the browser's localStorage, which may be full or forbidden.

/**
 * The drafts that could not be stored. They last as long as the page does.
 * @type {Map<string, string>}
 */
const unsaved = new Map();

/**
 * People share a lab's computers, so each has drafts of their own.
 * @type {(key: string) => string}
 */
export const storageKey = key => `draft ${JSON.stringify([document.body.dataset.user, key])}`;

/** @type {(key: string) => string | null} */
export function loadDraft(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(storageKey(key));
  } catch {
    return null;
  }
}

/** @type {(key: string) => boolean} */
export const isUnsaved = key => unsaved.has(key);

/** @type {(key: string, text: string) => void} */
export function saveDraft(key, text) {
  try {
    localStorage.setItem(storageKey(key), text);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
  }
}

window.addEventListener("beforeunload", event => {
  if (unsaved.size > 0) event.preventDefault();
});
