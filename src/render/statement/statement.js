// @ts-check
// Makes each sample's button copy it. Load this after the statement, or with `defer`.
(() => {
  "use strict";

  /** How long a button says what happened. */
  const NOTICE_MS = 1500;

  /**
   * A page that came over plain HTTP has no `navigator.clipboard`, and copies the older way.
   * @param {string} text
   * @returns {Promise<boolean>} Whether the text was copied.
   */
  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      /** @param {ClipboardEvent} event */
      const supply = (event) => {
        event.clipboardData?.setData("text/plain", text);
        event.preventDefault();
      };
      document.addEventListener("copy", supply);
      const copied = document.execCommand("copy");
      document.removeEventListener("copy", supply);
      return copied;
    }
  }

  /** @type {NodeListOf<HTMLButtonElement>} */
  const buttons = document.querySelectorAll(".statement button[data-copy]");
  for (const button of buttons) {
    button.hidden = false;
    button.addEventListener("click", async () => {
      const copied = await copy(decodeURIComponent(button.dataset.copy ?? ""));
      button.textContent = copied ? "Copied" : "Not copied";
      setTimeout(() => (button.textContent = "Copy"), NOTICE_MS);
    });
  }
})();
