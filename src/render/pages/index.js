// @ts-check
// The class report: its tabs, its table of marks, and the dialog that shows a submission. It runs
// after highlight.js, and uses that script's functions.

/**
 * @typedef {Node | string} Child
 * @typedef {[verdict: string, mark: number | null]} Mark
 * @typedef {{id: string, name: string, late: boolean, draft: boolean, total: number | null,
 *   totalText: string, afterClosing: boolean, byHand: boolean, comment: string | null,
 *   marks: (Mark | null)[], looks: boolean[], page: string}} Student
 * @typedef {{html: string, source?: string | null, language?: string,
 *   marks?: [line: number, isWarning: boolean][]}} Submission
 */

const NEEDS_A_LOOK = "needs a look";
const BY_HAND = "by hand";

/** @type {(id: string) => HTMLElement} */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(id: string) => any} */
const stored = id => JSON.parse(byId(id).textContent ?? "");

/** @type {{problems: {id: string}[], students: Student[]}} */
const data = stored("data");
const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("dialog"));
const grid = /** @type {HTMLTableElement} */ (byId("grid"));
const search = /** @type {HTMLInputElement} */ (byId("search"));
const verdictFilter = /** @type {HTMLSelectElement} */ (byId("verdict"));
/** @type {{column: number, descending: boolean, group: Set<number> | null}} */
const view = { column: 0, descending: false, group: null };

/**
 * Strings among the children become text, never markup.
 * @type {(tag: string, className: string, ...children: Child[]) => HTMLElement}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @type {(className: string, action: () => void, ...children: Child[]) => HTMLElement} */
function button(className, action, ...children) {
  return Object.assign(make("button", className, ...children), { onclick: action });
}

/** @type {(student: Student) => string} */
const label = ({ id, name }) => (name === id ? id : `${name} (${id})`);

/**
 * `marked` lists the first and last line of each stretch to pick out.
 * @type {(submission: Submission, marked: number[][]) => HTMLElement}
 */
function highlight({ source, language = "" }, marked) {
  if (typeof source !== "string") return make("p", "faint", "The source could not be read.");
  const lines = highlightLines(source.trimEnd(), language).map(lineElement);
  for (const [first, last] of marked) {
    lines.slice(first - 1, last).forEach(line => line.classList.add("marked"));
  }
  return make("pre", "source", ...lines);
}

/** @type {(heading: string, ...halves: HTMLElement[]) => void} */
function openDialog(heading, ...halves) {
  byId("heading").textContent = heading;
  byId("detail").replaceChildren(...halves);
  dialog.showModal();
  dialog.scrollTop = 0;
}

/** @type {(place: number, column: number) => void} */
function showSubmission(place, column) {
  /** @type {Submission} */
  const { html, source, language, marks = [] } = stored(`s${place}-${column}`);
  // The judge has escaped all the text in `html`.
  const verdicts = Object.assign(make("div", ""), { innerHTML: html });
  const student = data.students[place];
  if (student.comment) verdicts.prepend(make("p", "hint remark", student.comment));
  // A mark that was set by hand may have no source behind it.
  const lines = highlight({ html, source, language }, []);
  for (const [line, isWarning] of marks) {
    lines.children[line - 1]?.classList.add(isWarning ? "marked" : "at-fault");
  }
  const listing = make("div", "", lines);
  const code = source === undefined ? [] : [listing];
  openDialog(`${label(student)}: ${data.problems[column].id}`, verdicts, ...code);
}

/** @type {(student: Student) => HTMLElement} */
function nameCell(student) {
  const href = student.page.split("/").map(encodeURIComponent).join("/");
  const link = Object.assign(make("a", "", student.name), { href, title: "Feedback page" });
  const id = make("small", "", student.name === student.id ? "" : student.id);
  const cell = make("td", "", link, " ", id, " ");
  if (student.late) cell.append(make("span", "tag late", "late"));
  if (student.draft) cell.append(" ", make("span", "tag late", "draft"));
  if (student.afterClosing) cell.append(" ", make("span", "tag late", "after closing"));
  if (student.byHand) cell.append(" ", make("span", "tag", "set by hand"));
  if (student.comment) {
    cell.append(" ", Object.assign(make("span", "tag", "comment"), { title: student.comment }));
  }
  if (student.looks.includes(true)) cell.append(" ", make("span", "tag look", NEEDS_A_LOOK));
  return cell;
}

/** @type {(student: Student, place: number, column: number) => HTMLElement} */
function markElement(student, place, column) {
  const mark = student.marks[column];
  if (mark === null && student.looks[column]) return make("span", "tag look", NEEDS_A_LOOK);
  if (mark === null) return make("span", "faint", "missing");
  const [verdict, points] = mark;
  const tag = make("span", `tag ${verdict}`, verdict);
  const number = make("b", "", String(points ?? "–"));
  return button("", () => showSubmission(place, column), tag, number);
}

/** @type {(student: Student, place: number) => HTMLElement} */
function makeRow(student, place) {
  const marks = student.marks.map((_, column) => markElement(student, place, column));
  const total = make("b", "", student.totalText === NEEDS_A_LOOK ? "–" : student.totalText);
  const numbers = [...marks, total].map(content => make("td", "number", content));
  return make("tr", "", nameCell(student), ...numbers);
}

/**
 * The values of the "Show only" filter that keep this student in the table.
 * @type {(student: Student) => string[]}
 */
function statesOf({ marks, looks, late, draft, byHand }) {
  const states = marks.map((mark, column) =>
    mark?.[0] ?? (looks[column] ? NEEDS_A_LOOK : "missing"));
  if (late) states.push("late");
  if (draft) states.push("draft");
  if (byHand) states.push(BY_HAND);
  if (looks.includes(true)) states.push(NEEDS_A_LOOK);
  return states;
}

/**
 * Drops accents and case, for searching.
 * @type {(text: string) => string}
 */
const folded = text => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const collator = new Intl.Collator(undefined, { numeric: true });
const rows = data.students.map((student, place) => ({
  student,
  place,
  element: makeRow(student, place),
  words: folded(label(student)),
  states: statesOf(student),
}));

/**
 * A missing submission sorts below a judge error, and a judge error below a mark of 0.
 * @type {(student: Student) => number}
 */
function sortKey(student) {
  const mark = student.marks[view.column - 1];
  const isTotalColumn = mark === undefined;
  if (isTotalColumn) return student.total ?? -1;
  return mark === null ? -2 : mark[1] ?? -1;
}

/** @type {(a: Student, b: Student) => number} */
function compareStudents(a, b) {
  return view.column === 0 ? collator.compare(a.name, b.name) : sortKey(a) - sortKey(b);
}

/** @type {() => void} */
function drawGrid() {
  const wanted = folded(search.value.trim());
  const shown = rows
    .filter(row => row.words.includes(wanted))
    .filter(row => !verdictFilter.value || row.states.includes(verdictFilter.value))
    .filter(row => view.group?.has(row.place) ?? true);
  const sign = view.descending ? -1 : 1;
  shown.sort((a, b) => sign * compareStudents(a.student, b.student));
  grid.tBodies[0].replaceChildren(...shown.map(row => row.element));
  grid.querySelectorAll("th").forEach((cell, column) => {
    cell.ariaSort = column !== view.column ? null : view.descending ? "descending" : "ascending";
  });
  byId("shown").textContent = `${shown.length} of ${rows.length}`;
  byId("ungroup").hidden = view.group === null;
}

/** @type {(column: number) => void} */
function sortBy(column) {
  view.descending = column === view.column ? !view.descending : column > 0;
  view.column = column;
  drawGrid();
}

/** @type {() => void} */
function showTab() {
  const links = [...document.querySelectorAll("nav a")];
  const current = links.find(link => link.getAttribute("href") === location.hash) ?? links[0];
  for (const link of links) {
    link.ariaCurrent = link === current ? "page" : null;
    byId(`${link.getAttribute("href")?.slice(1)}-tab`).hidden = link !== current;
  }
}

const titles = ["Student", ...data.problems.map(problem => problem.id), "Total"];
const headings = titles.map((title, column) =>
  make("th", column ? "number" : "", button("", () => sortBy(column), title)));
grid.tHead?.append(make("tr", "", ...headings));
for (const state of [...new Set(rows.flatMap(row => row.states))].sort()) {
  const text = { [NEEDS_A_LOOK]: "Needs a look", [BY_HAND]: "Set by hand" }[state]
    ?? `With ${state}`;
  verdictFilter.append(new Option(text, state));
}
/** @type {NodeListOf<HTMLElement>} */
const groupLinks = document.querySelectorAll("[data-group]");
for (const link of groupLinks) {
  link.onclick = () => {
    view.group = new Set(link.dataset.group?.split(",").map(Number));
    byId("ungroup").textContent = `× ${link.closest("tr")?.cells[0].textContent}`;
    search.value = verdictFilter.value = "";
    location.hash = "#marks";
    drawGrid();
  };
}
byId("ungroup").onclick = () => {
  view.group = null;
  drawGrid();
};
search.oninput = verdictFilter.onchange = drawGrid;
byId("close").onclick = () => dialog.close();
dialog.onclick = event => event.target === dialog && dialog.close();
window.onhashchange = showTab;
showTab();
drawGrid();
