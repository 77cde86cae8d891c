// Functions that the pages' scripts share.

const UNITS = /** @type {const} */ ([["day", 86400], ["hour", 3600], ["minute", 60]]);
/** The least time between two refreshes of a live part, in milliseconds. */
const REFRESH_PAUSE = 1500;

/** @param {ParentNode} root */
export function showLocalTimes(root) {
  for (const element of root.querySelectorAll("time")) {
    const moment = new Date(element.dateTime);
    const text = moment.toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    element.title = moment.toLocaleString([], { dateStyle: "full", timeStyle: "long" });
    element.textContent = "relative" in element.dataset ? `${text} (${fromNow(moment)})` : text;
  }
}

/**
 * It rounds towards now, so that a deadline never seems further off than it is.
 * @param {Date} moment
 * @returns {string}
 */
function fromNow(moment) {
  const seconds = (moment.getTime() - Date.now()) / 1000;
  const [unit, length] = UNITS.find(([, length]) => Math.abs(seconds) >= 2 * length) ?? UNITS[2];
  return new Intl.RelativeTimeFormat("en").format(Math.trunc(seconds / length), unit);
}

/**
 * Posts a form for a script. A refusal comes back as JSON with a `message`.
 * @param {string} address
 * @param {FormData} [form]
 * @returns {Promise<Response>}
 */
export function post(address, form) {
  const token = document.querySelector("meta[name=form-token]")?.getAttribute("content") ?? "";
  const headers = { "Accept": "application/json", "X-Form-Token": token };
  return fetch(address, { method: "POST", body: form, headers });
}

/**
 * Fills a part of the page again from its `data-source` at each event of its `data-events`. A
 * browser has only six connections to a site, so a hidden tab gives its own up.
 * @param {HTMLElement} part
 */
export function keepLive(part) {
  /** @type {EventSource | undefined} */
  let stream;
  let isStale = false;
  let isRefreshing = false;
  let shown = "";

  async function refresh() {
    isStale = true;
    if (isRefreshing) return;
    isRefreshing = true;
    while (isStale) {
      // Replacing the part would take the keyboard's place away.
      if (!part.querySelector(":focus-visible")) {
        isStale = false;
        const response = await fetch(part.dataset.source ?? "", { redirect: "error" }).catch(() => {});
        const html = response?.ok ? await response.text() : shown;
        if (html !== shown) part.innerHTML = shown = html;
        showLocalTimes(part);
      }
      await new Promise(resolve => setTimeout(resolve, REFRESH_PAUSE));
    }
    isRefreshing = false;
  }

  function connect() {
    stream?.close();
    if (document.hidden) return;
    stream = new EventSource(part.dataset.events ?? "");
    stream.onmessage = refresh;
  }
  document.addEventListener("visibilitychange", connect);
  connect();
}
