// The pages of staff: times in the reader's zone, the list of problems, and the search for marks.

/**
 * The browser's offset from UTC at that moment, as in +07:00.
 * @param {Date} moment
 * @returns {string}
 */
function offsetAt(moment) {
  const minutes = -Math.round(moment.getTimezoneOffset());
  const parts = [Math.trunc(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return (minutes < 0 ? "-" : "+") + parts.map(part => String(part).padStart(2, "0")).join(":");
}

/**
 * Shows the same instant in the browser's zone. From then on the offset follows the date, as
 * summer time may have begun by then, until the reader types one of their own.
 * @param {Element} field
 */
function keepLocal(field) {
  const [time, offset] = field.querySelectorAll("input");
  const written = new Date(time.value + offset.value);
  if (time.value && offset.value && !Number.isNaN(written.getTime())) {
    const local = new Date(written.getTime() - Math.round(written.getTimezoneOffset()) * 60_000);
    time.value = local.toISOString().slice(0, local.getUTCSeconds() ? 19 : 16);
    offset.value = offsetAt(written);
  }
  offset.value ||= time.value ? "" : offsetAt(new Date());
  let isOwn = false;
  offset.addEventListener("input", () => isOwn = offset.value !== "");
  time.addEventListener("input", () => {
    if (time.value && !isOwn) offset.value = offsetAt(new Date(time.value));
  });
}

/**
 * @param {string} text
 * @param {string} label
 * @param {() => void} act
 * @returns {HTMLButtonElement}
 */
function button(text, label, act) {
  const made = document.createElement("button");
  made.type = "button";
  made.textContent = text;
  made.ariaLabel = made.title = label;
  made.addEventListener("click", () => {
    act();
    if (made.isConnected) made.focus();
  });
  return made;
}

/**
 * Lets problems be moved and removed, and keeps one blank row at the end for the next.
 * @param {HTMLElement} list
 */
function arrangeProblems(list) {
  /** @type {(row: Element) => HTMLSelectElement} */
  const choice = row => /** @type {HTMLSelectElement} */ (row.querySelector("select"));
  const blank = /** @type {Element} */ (list.lastElementChild?.cloneNode(true));

  /** @param {Element} row */
  function addButtons(row) {
    const moveDown = () => {
      if (row.nextElementSibling !== list.lastElementChild) row.nextElementSibling?.after(row);
    };
    const remove = () => {
      choice(row.nextElementSibling ?? row).focus();
      choice(row).value = "";
      tidy();
    };
    row.firstElementChild?.append(
      button("↑", "Move this problem up", () => row.previousElementSibling?.before(row)),
      button("↓", "Move this problem down", moveDown),
      button("✕", "Remove this problem", remove));
  }

  function tidy() {
    if (choice(list.lastElementChild ?? blank).value) {
      addButtons(list.appendChild(/** @type {Element} */ (blank.cloneNode(true))));
    }
    for (const row of [...list.children]) {
      const { value, selectedOptions } = choice(row);
      if (!value && row !== list.lastElementChild) row.remove();
      const ownPoints = selectedOptions[0]?.dataset.points ?? "";
      row.querySelector("input")?.setAttribute("placeholder", ownPoints);
      for (const action of row.querySelectorAll("button")) action.disabled = !value;
    }
  }
  [...list.children].forEach(addButtons);
  list.addEventListener("change", tidy);
  tidy();
}

/**
 * Filters the table as the reader types, and again whenever it is filled anew.
 * @param {HTMLInputElement} search
 * @param {HTMLElement} marks
 */
function filterMarks(search, marks) {
  function filter() {
    const wanted = search.value.toLowerCase().split(/\s+/);
    const rows = [...marks.querySelectorAll("tr")].filter(row => "words" in row.dataset);
    for (const row of rows) row.hidden = !wanted.every(word => row.dataset.words?.includes(word));
    const found = document.getElementById("found");
    const count = `${rows.filter(row => !row.hidden).length} of ${rows.length}`;
    if (found && found.textContent !== count) found.textContent = count;
  }
  search.form?.querySelector("button")?.remove();
  search.addEventListener("input", filter);
  new MutationObserver(filter).observe(marks, { childList: true });
  filter();
}

document.querySelectorAll(".moment").forEach(keepLocal);
const [problems, search, marks] =
  ["problems", "search", "marks"].map(id => document.getElementById(id));
if (problems) arrangeProblems(problems);
if (search instanceof HTMLInputElement && marks) filterMarks(search, marks);
