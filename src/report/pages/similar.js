// @ts-check
// The tab of similar submissions. It runs after index.js, and uses that script's functions.

/** @typedef {{problem: number, students: number[], score: number, lines: number[][][]}} Pair */

/** @type {Pair[]} */
const pairs = stored("similar-data");

/** @type {(pair: Pair) => void} */
function showPair(pair) {
  const sides = pair.students.map((place, side) =>
    make("div", "", make("p", "", label(data.students[place])), highlight(stored(`s${place}-${pair.problem}`).source, pair.lines[side])));
  openDialog(`${data.problems[pair.problem].id}: ${Math.round(100 * pair.score)}% shared`, ...sides);
}

byId("pairs").querySelector("tbody")?.append(...pairs.map(pair => make("tr", "",
  make("td", "", button("link", () => showPair(pair), pair.students.map(place => label(data.students[place])).join(" and "))),
  make("td", "", data.problems[pair.problem].id),
  make("td", "number", `${Math.round(100 * pair.score)}%`))));
