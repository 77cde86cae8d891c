// @ts-check
"use strict";

/**
 * @typedef {[verdict: string, score: number | null]} Mark
 * @typedef {{id: string, name: string, late: boolean, draft: boolean, total: number | null,
 *   totalText: string, marks: (Mark | null)[], looks: boolean[], page: string}} Student
 * @typedef {{html: string, source: string | null}} Submission
 */

const NEEDS_A_LOOK = "needs a look";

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
 * @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @type {(className: string, action: () => void, ...children: (Node | string)[]) => HTMLElement} */
function button(className, action, ...children) {
  return Object.assign(make("button", className, ...children), { onclick: action });
}

/** @type {(student: Student) => string} */
const label = student => (student.name === student.id ? student.id : `${student.name} (${student.id})`);

const KEYWORDS = "as auto bool break case char class const continue def double else enum false float fn for if impl import in int let " +
  "long loop match mod mut namespace pub return short sizeof static struct switch template true typedef unsigned use using usize void while";
const TOKENS = new RegExp(
  String.raw`(\/\/.*|\/\*[^]*?\*\/)|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\b\d[\w.]*)|(^[ \t]*#.*)|\b(${KEYWORDS.replaceAll(" ", "|")})\b`, "gm");
const KINDS = ["", "comment", "literal", "directive", "keyword"];

/**
 * `marked` lists the first and last line of each stretch to pick out.
 * @type {(text: string | null, marked: number[][]) => HTMLElement}
 */
function highlight(text, marked) {
  if (text === null) return make("p", "faint", "The source could not be read.");
  const lines = [make("span", "")];
  text.trimEnd().split(TOKENS).forEach((piece, index) => {
    const kind = KINDS[index % KINDS.length];
    piece?.split("\n").forEach((part, line) => {
      if (line > 0) lines.push(make("span", ""));
      if (part) lines[lines.length - 1].append(kind ? make("span", kind, part) : part);
    });
  });
  for (const [first, last] of marked) lines.slice(first - 1, last).forEach(line => line.classList.add("marked"));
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
  const { html, source } = stored(`s${place}-${column}`);
  // The judge has escaped all that is in it.
  const verdicts = Object.assign(make("div", ""), { innerHTML: html });
  openDialog(`${label(data.students[place])}: ${data.problems[column].id}`, verdicts, make("div", "", highlight(source, [])));
}

/** @type {(student: Student, place: number) => HTMLElement} */
function makeRow(student, place) {
  const link = Object.assign(make("a", "", student.name), { href: student.page.split("/").map(encodeURIComponent).join("/"), title: "Feedback page" });
  const name = make("td", "", link, " ", make("small", "", student.name === student.id ? "" : student.id), " ");
  if (student.late) name.append(make("span", "tag late", "late"));
  if (student.draft) name.append(" ", make("span", "tag late", "draft"));
  if (student.looks.includes(true)) name.append(" ", make("span", "tag look", NEEDS_A_LOOK));
  const marks = student.marks.map((mark, column) => make("td", "number", mark === null
    ? make("span", student.looks[column] ? "tag look" : "faint", student.looks[column] ? NEEDS_A_LOOK : "missing")
    : button("", () => showSubmission(place, column), make("span", `tag ${mark[0]}`, mark[0]), make("b", "", String(mark[1] ?? "–")))));
  return make("tr", "", name, ...marks, make("td", "number", make("b", "", student.totalText === NEEDS_A_LOOK ? "–" : student.totalText)));
}

/** @type {(text: string) => string} */
const folded = text => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const collator = new Intl.Collator(undefined, { numeric: true });
const rows = data.students.map((student, place) => ({
  student,
  place,
  element: makeRow(student, place),
  words: folded(label(student)),
  states: [
    ...student.marks.map((mark, column) => mark?.[0] ?? (student.looks[column] ? NEEDS_A_LOOK : "missing")),
    ...(student.late ? ["late"] : []),
    ...(student.draft ? ["draft"] : []),
    ...(student.looks.includes(true) ? [NEEDS_A_LOOK] : []),
  ],
}));

/**
 * Missing sorts below a judge error, and that below 0.
 * @type {(student: Student) => number}
 */
function sortKey(student) {
  const mark = student.marks[view.column - 1];
  return mark === undefined ? student.total ?? -1 : mark === null ? -2 : mark[1] ?? -1;
}

/** @type {() => void} */
function drawGrid() {
  const wanted = folded(search.value.trim());
  const shown = rows.filter(row =>
    row.words.includes(wanted) && (!verdictFilter.value || row.states.includes(verdictFilter.value)) && (view.group?.has(row.place) ?? true));
  const sign = view.descending ? -1 : 1;
  shown.sort((a, b) => sign * (view.column === 0 ? collator.compare(a.student.name, b.student.name) : sortKey(a.student) - sortKey(b.student)));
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
grid.tHead?.append(make("tr", "", ...titles.map((title, column) => make("th", column ? "number" : "", button("", () => sortBy(column), title)))));
for (const state of [...new Set(rows.flatMap(row => row.states))].sort()) verdictFilter.append(new Option(state === NEEDS_A_LOOK ? "Needs a look" : `With ${state}`, state));
for (const link of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-group]"))) {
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
