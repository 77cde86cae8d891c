// A problem's page: sends the editor's form, and shows what comes of it without leaving.
import { post } from "./page.js";
import { startEditor } from "./student-drafts.js";
import { byId, fetchPart, parse, showProgress, showRefusal, showTrouble, watch } from "./student-watch.js";

/** In milliseconds. An extension or a changed deadline shows within the first. */
const STANDING_PAUSE = 60_000;
const SAMPLES_PAUSE = 2000;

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

/** @param {SubmitEvent} event */
async function send(event) {
  event.preventDefault();
  const button = /** @type {HTMLButtonElement} */ (event.submitter);
  if (isSending) return;
  if (button.value === "input" && !ownInput.open) {
    const isFirstTime = !input.value;
    openOwnInput();
    if (isFirstTime) return input.focus();
  }
  const fields = new FormData(form);
  if (button.name) fields.set(button.name, button.value);
  const sentText = files.files?.length ? null : source.value;
  const isSubmission = button === submitButton;

  isSending = true;
  stopWatching();
  editor.markLine(null);
  byId("report").replaceChildren();
  showProgress("Sending…");
  byId("outcome").scrollIntoView({ block: "nearest" });
  const response = await post(button.getAttribute("formaction") ?? form.action, fields).catch(() => {});
  const answer = response?.ok ? await response.json().catch(() => {}) : undefined;
  isSending = false;
  if (answer) {
    showProgress(isSubmission ? "Submitted. Waiting for its turn…" : "Waiting for its turn…");
    follow(answer.address, sentText);
  } else if (response && !response.ok) {
    await showRefusal(response, `Nothing was ${isSubmission ? "submitted" : "run"}, and your draft is kept.`);
  } else {
    const doubt = isSubmission ? " It is submitted only if it appears under “Recent attempts”." : "";
    const remedy = sentText === null ? "If you changed the files, choose them again." : "Try again.";
    showTrouble(`The site did not answer.${doubt} ${remedy}`);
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
    const line = source.value === sentText ? Number(result.dataset.faultyLine) : 0;
    editor.markLine(line || null);
    for (const button of line ? result.querySelectorAll("[data-go-to-line]") : []) {
      button.removeAttribute("hidden");
      button.addEventListener("click", () => editor.goToLine(line));
    }
    if (isFirst && sentText === source.value) result.querySelector(".verdict")?.scrollIntoView({ block: "nearest" });
    if (isFirst && address.startsWith("/submissions/")) refreshStanding();
    isFirst = false;
  });
}

function openOwnInput() {
  ownInput.open = true;
  input.value ||= document.getElementById("statement")?.dataset.firstInput ?? "";
}

/** Fetches the deadline, the mark and the attempts again, now and whenever they could change. */
async function refreshStanding() {
  const response = document.hidden ? undefined : await fetchPart(form.dataset.standing ?? "");
  const html = response?.ok ? await response.text().catch(() => "") : "";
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
  clearTimeout(standingTimer);
  standingTimer = setTimeout(refreshStanding, Math.min(change, STANDING_PAUSE));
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
  byId("writing").hidden = byId("to-starter").hidden = names.length > 0;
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
document.addEventListener("submit", showHint);
document.addEventListener("visibilitychange", refreshStanding);
document.addEventListener("keydown", event => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || event.repeat) return;
  if (event.target instanceof HTMLAnchorElement) return;
  event.preventDefault();
  runButton(event.target === input ? "input" : "samples")?.click();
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
ownInput.querySelector("summary")?.addEventListener("click", () => {
  input.value ||= document.getElementById("statement")?.dataset.firstInput ?? "";
});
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

const unfinished = document.querySelector("[data-unfinished]")?.getAttribute("data-unfinished");
if ("rerun" in form.dataset && "opened" in form.dataset) runButton("input")?.click();
else if (unfinished) follow(unfinished, null);
showChosenFiles();
nameTranslations();
planStanding(true);
awaitSamples();
