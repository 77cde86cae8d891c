// @ts-check
// The tab of similar submissions. It runs after index.js, and uses that script's functions.

/**
 * Students and problems are given by their places in `data`.
 * @typedef {{students: number[], score: string, lines: number[][][]}} SimilarPair
 * @typedef {object} SimilarGroup
 * @property {string} title
 * @property {string} scores
 * @property {number} problem
 * @property {number[]} students
 * @property {SimilarPair[]} pairs
 */

/** @type {(place: number) => string} */
const labelAt = place => label(data.students[place]);

/** @type {(pair: SimilarPair, problem: number) => void} */
function showPair(pair, problem) {
  const sides = pair.students.map((place, side) => {
    const source = highlight(stored(`s${place}-${problem}`), pair.lines[side]);
    return make("div", "", make("p", "", labelAt(place)), source);
  });
  openDialog(`${data.problems[problem].id}: ${pair.score} alike`, ...sides);
}

/** @type {(pair: SimilarPair, problem: number) => HTMLElement} */
function pairButton(pair, problem) {
  return button("link", () => showPair(pair, problem), pair.students.map(labelAt).join(" and "));
}

/**
 * A group of two is its one pair. A larger one names its members, and folds its pairs away.
 * @type {(group: SimilarGroup) => HTMLElement[]}
 */
function groupBody({ students, pairs, problem }) {
  if (students.length === 2) return [pairButton(pairs[0], problem)];
  const members = make("ul", "members", ...students.map(place => make("li", "", labelAt(place))));
  const rows = pairs.map(pair =>
    make("tr", "", make("td", "", pairButton(pair, problem)), make("td", "number", pair.score)));
  const summary = make("summary", "", `Compare side by side (${pairs.length} pairs)`);
  return [members, make("details", "", summary, make("table", "", ...rows))];
}

/** @type {(group: SimilarGroup) => HTMLElement} */
function groupCard(group) {
  const problem = make("small", "", data.problems[group.problem].id);
  const title = make("h2", "", group.title, " ", problem);
  return make("div", "card", make("span", "score", group.scores), title, ...groupBody(group));
}

byId("similar-groups").append(...stored("similar-data").map(groupCard));
