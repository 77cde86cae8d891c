// Follows a submission or a trial run to its end, in the page's #outcome.
import { showLocalTimes } from "./page.js";

/**
 * @typedef {{state?: string, ahead?: number, activity?: string, test?: number, tests?: number}}
 *   News
 * @typedef {(result: HTMLElement) => void} OnResult Called at the verdict, and at the end.
 */

/** In milliseconds: how soon to try again after a failure, and to look if no news comes at all. */
const RETRY_PAUSE = 2000;
const LONGEST_SILENCE = 8000;
const UNREACHABLE = "The site cannot be reached. Trying again…";

/** @type {(id: string) => HTMLElement} */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * Fetches a piece of a page. A refusal comes as JSON, and not as a way to the sign-in page.
 * @param {string} address
 * @returns {Promise<Response | undefined>} Nothing if the site cannot be reached.
 */
export function fetchPart(address) {
  const headers = { Accept: "text/html, application/json" };
  return fetch(address, { headers }).catch(() => undefined);
}

/** @type {(html: string) => DocumentFragment} */
export function parse(html) {
  const { content } = Object.assign(document.createElement("template"), { innerHTML: html });
  showLocalTimes(content);
  return content;
}

/** @type {(words: string) => void} */
export function announce(words) {
  byId("announcer").textContent = words;
}

/** @type {(...content: (Node | string)[]) => void} */
export function showTrouble(...content) {
  byId("outcome").hidden = byId("trouble").hidden = false;
  byId("progress").hidden = true;
  byId("trouble").replaceChildren(...content);
  byId("trouble").scrollIntoView({ block: "nearest" });
}

/**
 * Says why the site refused a request.
 * @param {Response} response
 * @param {string} [assurance] What has become of the work, if the sign-in has expired.
 */
export async function showRefusal(response, assurance = "Your draft is kept.") {
  if (response.status === 401) {
    const href = `/sign-in?next=${encodeURIComponent(location.pathname + location.search)}`;
    const link = Object.assign(document.createElement("a"), { href, textContent: "Sign in again" });
    return showTrouble(`Your sign-in has expired. ${assurance} `, link);
  }
  const refusal = await response.json().catch(() => ({}));
  showTrouble(refusal.message ?? `The site answered with error ${response.status}. Try again.`);
}

/** @type {(words: string, done?: number, total?: number) => void} */
export function showProgress(words, done, total) {
  const [label, bar] = byId("progress").children;
  byId("outcome").hidden = byId("progress").hidden = false;
  byId("trouble").hidden = true;
  // A screen reader is told that the tests have begun, and not of each one. Nor does the
  // diagnosis talk over the verdict.
  const isNextTest = Boolean(total) && bar.hasAttribute("value");
  const hasVerdict = Boolean(byId("report").querySelector(".verdict"));
  if (label.textContent !== words && !isNextTest && !hasVerdict) announce(words);
  label.textContent = words;
  if (total) bar.setAttribute("value", `${Number(done) / total}`);
  else bar.removeAttribute("value");
}

/** @param {News} news */
function showNews({ state, ahead, activity, test, tests }) {
  if (test) showProgress(`Running test ${test} of ${tests}…`, test, tests);
  else if (activity) showProgress(`${activity[0].toUpperCase()}${activity.slice(1)}…`);
  else if (ahead) showProgress(`Waiting for its turn, with ${ahead} ahead…`);
  else if (state === "queued") showProgress("Waiting for its turn…");
  else if (state === "running") showProgress("Running…");
  else if (state === "judged") showProgress("Looking for the cause…");
}

/**
 * The events only say when to look: what is shown always comes from the site's own record, so a
 * stream that drops, or a site that restarts, loses nothing.
 * @param {string} address Of the submission or the run.
 * @param {string} query For its result.
 * @param {OnResult} onResult
 * @returns {() => void} Stops watching.
 */
export function watch(address, query, onResult) {
  /** @type {EventSource | undefined} */
  let stream;
  let timer = 0;
  let isOver = false;
  let shownState = "";
  let wasUnreachable = false;
  let looking = Promise.resolve();

  function stop() {
    isOver = true;
    stream?.close();
    clearTimeout(timer);
  }

  /** One look at a time, so that an old answer cannot replace a newer one. */
  function look() {
    looking = looking.then(fetchResult);
  }

  /** @type {(pause: number) => void} */
  function lookAfter(pause) {
    clearTimeout(timer);
    timer = setTimeout(look, pause);
  }

  async function fetchResult() {
    if (isOver) return;
    const response = await fetchPart(`${address}/result${query}`);
    const html = response?.ok ? await response.text().catch(() => "") : "";
    if (isOver) return;
    if (response && [401, 403, 404].includes(response.status)) {
      stop();
      return showRefusal(response, "What you sent has arrived.");
    }
    const result = parse(html).querySelector(".result");
    if (!(result instanceof HTMLElement)) {
      showProgress(UNREACHABLE);
      wasUnreachable = true;
      return lookAfter(RETRY_PAUSE);
    }
    if (result.dataset.state !== shownState || wasUnreachable) show(result);
    wasUnreachable = false;
    if (isOver) return;
    if (!stream) listen();
    lookAfter(LONGEST_SILENCE);
  }

  /** @param {HTMLElement} result */
  function show(result) {
    const isFirstVerdict = !byId("report").querySelector(".verdict");
    shownState = result.dataset.state ?? "";
    if (shownState === "done") stop();
    // The stream's own news of a run is more exact.
    if (shownState !== "running" || !stream) showNews({ state: shownState });
    byId("progress").hidden = isOver;
    if (!result.querySelector(".verdict")) return;
    byId("report").replaceChildren(result);
    const headline = [...result.querySelectorAll("[data-headline]")].map(part => part.textContent);
    announce(isFirstVerdict ? headline.join(", ") : "The report is complete.");
    onResult(result);
  }

  function listen() {
    stream = new EventSource(`${address}/events`);
    stream.onmessage = ({ data }) => {
      const news = /** @type {News} */ (JSON.parse(data));
      const hasMore = !news.state || ["judged", "done"].includes(news.state);
      if (hasMore && news.state !== shownState) look();
      else showNews(news);
    };
    stream.onerror = () => {
      stream?.close();
      stream = undefined;
      lookAfter(RETRY_PAUSE);
    };
  }

  listen();
  lookAfter(LONGEST_SILENCE);
  return stop;
}

/**
 * A report's buttons that lead to lines of the source, the most telling first.
 * @param {HTMLElement} result
 */
export function lineButtons(result) {
  /** @type {HTMLElement[]} */
  const buttons = Array.from(result.querySelectorAll("[data-go-to-line]"));
  return buttons.map(button => {
    const { goToLine, file, warning } = button.dataset;
    return { button, line: Number(goToLine), file: Number(file), isWarning: warning !== undefined };
  });
}
