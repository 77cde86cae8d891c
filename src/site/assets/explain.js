// Steps through an algorithm's trace. The page lists the steps, and this draws one at a time.

/**
 * @typedef {{at: number, known: number, compared: number[], mismatch: number | null,
 *   entries: [row: number, column: number][], built: number | null,
 *   stretch: [start: number, end: number] | null}} Marks
 */

/** How long Play shows each step, in milliseconds. */
const PACE = 1400;
const SIGNS = { same: "✓", differs: "✗", known: "=", "": "" };

/** @type {(id: string) => HTMLElement} */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(query: string) => HTMLElement[]} */
const all = query => Array.from(document.querySelectorAll(query));

const algorithm = /** @type {HTMLSelectElement} */ (document.querySelector("[name=algorithm]"));
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const items = all("#steps li");
/** @type {Marks[]} */
const steps = items.map(item => JSON.parse(item.dataset.marks ?? ""));
const last = steps.length - 1;
let current = 0;
let timer = 0;

function showNeededFields() {
  const needs = algorithm.selectedOptions[0].dataset;
  for (const field of all("[data-needs]")) field.hidden = !(`${field.dataset.needs}` in needs);
}

/** @type {(steps: Marks[]) => number} */
const comparisonsIn = steps => steps.reduce((sum, step) => sum + step.compared.length, 0);

/**
 * Scrolls a box sideways, and only if it must.
 * @type {(box: HTMLElement, cell: HTMLElement | undefined) => void}
 */
function bringIntoView(box, cell) {
  if (!cell) return;
  const left = cell.getBoundingClientRect().left - box.getBoundingClientRect().left;
  const margin = cell.offsetWidth;
  if (left >= 2 * margin && left + 2 * margin <= box.clientWidth) return;
  box.scrollLeft += left - box.clientWidth / 2;
}

/** @type {(marks: Marks, counted: number) => void} */
function drawStrings({ at, known, compared, mismatch, stretch }, counted) {
  /** @type {(j: number) => keyof SIGNS} */
  function stateOf(j) {
    if (j === mismatch) return "differs";
    if (compared.includes(j)) return "same";
    return j >= 0 && j < known ? "known" : "";
  }
  const text = all("#text > span");
  text.forEach((cell, i) => {
    cell.className = stateOf(i - at);
    cell.classList.toggle("stretch", stretch !== null && i >= stretch[0] && i < stretch[1]);
  });
  all("#pattern > span").forEach((cell, j) => {
    const [, sign, number] = cell.children;
    cell.className = stateOf(j);
    sign.textContent = SIGNS[stateOf(j)];
    number.textContent = compared.includes(j) ? `${counted + compared.indexOf(j) + 1}` : "";
  });
  byId("pattern").style.setProperty("--at", `${at}`);
  bringIntoView(byId("strip"), text[at + (compared.at(-1) ?? 0)]);
}

/** @type {(marks: Marks) => void} */
function drawTable({ entries, built }) {
  const rows = document.querySelector("table")?.rows;
  if (!rows) return;
  all(".in-use").forEach(cell => cell.classList.remove("in-use"));
  // Each row starts with its label.
  const inUse = entries.map(([row, column]) => rows[row].cells[column + 1]);
  inUse.forEach(cell => cell.classList.add("in-use"));
  if (built === null) return bringIntoView(byId("entries"), inUse[0]);
  const values = all(".values td");
  values.forEach((cell, column) => cell.classList.toggle("unknown", column >= built));
  bringIntoView(byId("entries"), inUse[0] ?? values[built - 1]);
}

/** @type {(step: number) => void} */
function show(step) {
  current = Math.min(Math.max(step, 0), last);
  const marks = steps[current];
  const counted = comparisonsIn(steps.slice(0, current));
  drawStrings(marks, counted);
  drawTable(marks);

  const total = counted + marks.compared.length;
  const place = `Step ${current + 1} of ${steps.length}`;
  const cost = `${total} ${total === 1 ? "comparison" : "comparisons"} so far`;
  byId("progress").textContent = `${place}, at position ${marks.at}, with ${cost}.`;
  byId("reason").replaceChildren(items[current].children[0].cloneNode(true));
  byId("result").hidden = current < last;
  slider.valueAsNumber = current + 1;
  slider.ariaValueText = place;
  items.forEach((item, index) => (item.ariaCurrent = index === current ? "step" : null));
  // A button that was really disabled would drop the keyboard's focus.
  byId("first").ariaDisabled = byId("back").ariaDisabled = `${current === 0}`;
  byId("last").ariaDisabled = byId("next").ariaDisabled = `${current === last}`;
}

function pause() {
  clearInterval(timer);
  timer = 0;
  byId("play").textContent = "Play";
}

function play() {
  if (current === last) show(0);
  byId("play").textContent = "Pause";
  timer = setInterval(() => {
    show(current + 1);
    if (current === last) pause();
  }, PACE);
}

/** @type {(step: number) => void} */
function goTo(step) {
  pause();
  show(step);
}

/** @type {(event: KeyboardEvent) => void} */
function stepByKey(event) {
  const change = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  const needsArrows = document.activeElement?.matches("input, select, #entries");
  if (!change || hasModifier || needsArrows) return;
  event.preventDefault();
  goTo(current + change);
}

algorithm.onchange = showNeededFields;
window.addEventListener("pageshow", showNeededFields);
showNeededFields();
if (steps.length > 0) {
  byId("player").hidden = byId("legend").hidden = false;
  byId("bar-legend").hidden = steps.every(step => step.stretch === null);
  byId("first").onclick = () => goTo(0);
  byId("back").onclick = () => goTo(current - 1);
  byId("next").onclick = () => goTo(current + 1);
  byId("last").onclick = () => goTo(last);
  byId("play").onclick = () => (timer ? pause() : play());
  slider.oninput = () => goTo(slider.valueAsNumber - 1);
  document.addEventListener("keydown", stepByKey);
  // Wide enough for the longest way of showing a character, such as \u{200b}.
  const widest = Math.max(...all(".cells b").map(cell => [...cell.textContent ?? ""].length));
  byId("strip").style.setProperty("--widest", `${widest}`);
  show(0);
}
