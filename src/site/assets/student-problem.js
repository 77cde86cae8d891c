// A problem's page: sends the editor's form, and shows what comes of it without leaving.
import { post } from "./page.js";
import { startEditor } from "./student-drafts.js";
import {
  byId, fetchPart, lineButtons, parse, showProgress, showRefusal, showTrouble, watch,
} from "./student-watch.js";

/** In milliseconds. An extension or a changed deadline shows within the first. */
const STANDING_PAUSE = 60_000;
const VERDICT_PAUSE = 5000;
const SAMPLES_PAUSE = 2000;
/** In pixels. */
const SCROLL_MARGIN = 16;

const form = /** @type {HTMLFormElement} */ (byId("work"));
const source = /** @type {HTMLTextAreaElement} */ (byId("source"));
const input = /** @type {HTMLTextAreaElement} */ (byId("input"));
const ownInput = /** @type {HTMLDetailsElement} */ (byId("own-input"));
const files = /** @type {HTMLInputElement} */ (form.elements.namedItem("files"));
const submitButton = /** @type {HTMLButtonElement} */ (byId("submit"));
/** @type {(what: string) => HTMLButtonElement | null} */
const runButton = what => form.querySelector(`button[name=run][value=${what}]`);
const editor = startEditor(form);

let stopWatching = () => {};
let isSending = false;
let standingTimer = 0;
let standingRequests = 0;

/** @param {SubmitEvent} event */
async function send(event) {
  event.preventDefault();
  const button = /** @type {HTMLButtonElement} */ (event.submitter);
  if (isSending) return;
  if (button.value === "input" && !ownInput.open) {
    ownInput.open = true;
    if (!input.value) {
      suggestInput();
      return input.focus();
    }
  }
  const fields = new FormData(form);
  if (button.name) fields.set(button.name, button.value);
  const sentText = files.files?.length ? null : source.value;
  const isSubmission = button === submitButton;

  isSending = true;
  stopWatching();
  editor.markLines([]);
  byId("report").replaceChildren();
  showProgress("Sending…");
  byId("outcome").scrollIntoView({ block: "nearest" });
  const action = button.getAttribute("formaction") ?? form.action;
  const response = await post(action, fields).catch(() => {});
  const answer = response?.ok ? await response.json().catch(() => {}) : undefined;
  isSending = false;
  if (answer) {
    showProgress(isSubmission ? "Submitted. Waiting for its turn…" : "Waiting for its turn…");
    follow(answer.address, sentText);
  } else if (response && !response.ok) {
    const verb = isSubmission ? "submitted" : "run";
    await showRefusal(response, `Nothing was ${verb}, and your draft is kept.`);
  } else {
    showTrouble(
      "The site did not answer. ",
      isSubmission ? "This is submitted only if it appears under “Recent attempts”. " : "",
      sentText === null ? "If you have changed the files, choose them again." : "Try again.",
    );
  }
  if (isSubmission) refreshStanding();
}

/**
 * @param {string} address Of a submission or a run.
 * @param {string | null} sentText Its source, if that came from the editor.
 */
function follow(address, sentText) {
  let isFirst = true;
  stopWatching = watch(address, "?as=student", result => {
    // A line's number means nothing in a text that has changed since.
    const buttons = source.value === sentText ? lineButtons(result) : [];
    editor.markLines(buttons);
    for (const { button, line } of buttons) {
      button.hidden = false;
      button.onclick = () => editor.goToLine(line);
    }
    if (isFirst && address.startsWith("/submissions/")) refreshStanding();
    isFirst = false;
    revealOutcome();
  });
}

/** Brings up as much of the result as fits below the control that is in use, if that is in view. */
function revealOutcome() {
  const control = form.contains(document.activeElement) ? document.activeElement : null;
  const { top, bottom } = byId("outcome").getBoundingClientRect();
  if (!control || top > innerHeight) return;
  const room = control.getBoundingClientRect().top - SCROLL_MARGIN;
  const distance = Math.min(room, bottom + SCROLL_MARGIN - innerHeight);
  if (distance > 0) scrollBy({ top: distance });
}

function suggestInput() {
  input.value ||= document.getElementById("statement")?.dataset.firstInput ?? "";
}

/** Fetches the deadline, the mark and the attempts again, now and whenever they could change. */
async function refreshStanding() {
  const request = ++standingRequests;
  const response = document.hidden ? undefined : await fetchPart(form.dataset.standing ?? "");
  const html = response?.ok ? await response.text().catch(() => "") : "";
  if (request !== standingRequests) return;
  for (const part of [...parse(html).children]) {
    const old = byId(part.id);
    if (!old.querySelector(":focus-visible")) old.replaceWith(part);
  }
  submitButton.disabled = "closed" in byId("terms").dataset;
  planStanding(Boolean(html));
}

/** @param {boolean} isFresh Whether the page's count of seconds starts from now. */
function planStanding(isFresh) {
  const change = (isFresh && Number(byId("summary").dataset.changesIn) * 1000) || Infinity;
  const isWaiting = document.querySelector("#recent [data-state=queued]");
  const pause = isWaiting ? VERDICT_PAUSE : STANDING_PAUSE;
  clearTimeout(standingTimer);
  standingTimer = setTimeout(refreshStanding, Math.min(change, pause));
}

/** @param {SubmitEvent} event */
async function showHint(event) {
  const hintForm = event.target;
  if (!(hintForm instanceof HTMLFormElement) || !hintForm.closest("#hints")) return;
  event.preventDefault();
  const response = await post(hintForm.action, new FormData(hintForm)).catch(() => {});
  if (!response) return showTrouble("The site did not answer. Try again.");
  if (!response.ok) return showRefusal(response);
  byId("hints").replaceWith(parse(await response.text()));
  /** @type {HTMLElement | null} */ (document.querySelector("#hints .hint:last-of-type"))?.focus();
  byId("hints").scrollIntoView({ block: "nearest" });
}

function showChosenFiles() {
  const names = Array.from(files.files ?? [], file => file.name);
  byId("chosen-files").hidden = names.length === 0;
  byId("writing").hidden = names.length > 0;
  byId("chosen-files").querySelector("b")?.replaceChildren(names.join(", "));
}

async function awaitSamples() {
  while (document.getElementById("statement")?.dataset.samples === "coming") {
    await new Promise(resolve => setTimeout(resolve, SAMPLES_PAUSE));
    const response = await fetchPart(location.href);
    if (response?.status === 401) return;
    const html = response?.ok ? await response.text().catch(() => "") : "";
    const statement = parse(html).getElementById("statement");
    if (!statement || statement.dataset.samples === "coming") continue;
    byId("statement").replaceWith(statement);
    // The script sets up the buttons that it finds, and a new address makes it run again.
    await import("./statement.js?again");
  }
}

function nameTranslations() {
  for (const link of document.querySelectorAll(".translations a[hreflang]")) {
    const tag = link.getAttribute("hreflang") ?? "";
    link.textContent = new Intl.DisplayNames([tag], { type: "language" }).of(tag) ?? tag;
    link.setAttribute("lang", tag);
  }
}

form.addEventListener("submit", send);
// The first click may have been answered already, and a double click means one submission.
submitButton.addEventListener("click", event => event.detail > 1 && event.preventDefault());
document.addEventListener("submit", showHint);
document.addEventListener("visibilitychange", refreshStanding);
document.addEventListener("keydown", event => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || event.repeat) return;
  if (event.target instanceof HTMLAnchorElement) return;
  event.preventDefault();
  const button = event.target === input ? null : runButton("samples");
  (button ?? runButton("input"))?.click();
});
byId("report").addEventListener("click", event => {
  const link = /** @type {Element} */ (event.target).closest("a[data-input]");
  if (!link) return;
  event.preventDefault();
  input.value = link.getAttribute("data-input") ?? "";
  ownInput.open = true;
  runButton("input")?.focus({ preventScroll: true });
  runButton("input")?.click();
});
ownInput.querySelector("summary")?.addEventListener("click", suggestInput);
files.addEventListener("change", showChosenFiles);
byId("chosen-files").querySelector("button")?.addEventListener("click", () => {
  files.value = "";
  showChosenFiles();
  editor.focus();
});
files.parentElement?.classList.add("enhanced");
form.querySelector("kbd")?.removeAttribute("hidden");

// A reload must not put the opened attempt in place of the draft once more.
const address = new URL(location.href);
for (const name of ["from", "rerun"]) address.searchParams.delete(name);
history.replaceState(null, "", address);

const latest = document.querySelector("#recent [data-state]");
const unfinished = latest?.matches("[data-state=done]") ? "" : latest?.querySelector("a")?.pathname;
if ("rerun" in form.dataset && "opened" in form.dataset) runButton("input")?.click();
else if (unfinished) follow(unfinished, null);
showChosenFiles();
nameTranslations();
planStanding(true);
awaitSamples();
