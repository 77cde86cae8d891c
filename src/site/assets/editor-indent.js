// What Enter, `}` and Tab do to a program's text. Each gives an edit, and changes nothing itself.

/**
 * @typedef {{value: string, selectionStart: number, selectionEnd: number}} Field
 * @typedef {{start: number, end: number, text: string, select?: [number, number]}} Edit
 *   Replaces `start` to `end`. With no `select`, the caret goes after the new text.
 */

const WIDTH = 4;

/** @type {(text: string, position: number) => number} */
export const lineStart = (text, position) =>
  (position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1);

/** @type {(line: string) => string} */
const indentOf = line => /^[ \t]*/.exec(line)?.[0] ?? "";

/**
 * One level of indentation, as the text has it after its first line that opens a block.
 * @type {(text: string) => string}
 */
const levelIn = text => /^\S.*[{:]\n(\t| {2,4})\S/m.exec(text)?.[1] ?? " ".repeat(WIDTH);

/** @type {(line: string, level: string) => string} */
const outdented = (line, level) =>
  line.replace(new RegExp(`^(\t| {1,${level === "\t" ? WIDTH : level.length}})`), "");

/**
 * Keeps the line's indentation, and deepens it after an opening bracket.
 * @type {(field: Field, language: string) => Edit}
 */
export function newLine({ value, selectionStart: start, selectionEnd: end }, language) {
  const before = value.slice(lineStart(value, start), start);
  const indent = indentOf(before);
  const opening = language === "python" ? /^[^#]*[:{[(]\s*(#.*)?$/ : /[{[(]\s*(\/\/.*)?$/;
  if (!opening.test(before)) return { start, end, text: `\n${indent}` };

  const text = `\n${indent}${levelIn(value)}`;
  if (!/[}\])]/.test(value.charAt(end))) return { start, end, text };
  const caret = start + text.length;
  return { start, end, text: `${text}\n${indent}`, select: [caret, caret] };
}

/**
 * A `}` that starts its line steps back to the indentation of the line that opened its block.
 * @type {(field: Field) => Edit | null}
 */
export function closeBlock({ value, selectionStart, selectionEnd: end }) {
  const start = lineStart(value, selectionStart);
  const before = value.slice(start, selectionStart);
  if (!before || before !== indentOf(before)) return null;

  const openings = [];
  const braces = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'\\?.'|[{}]/g;
  for (const token of value.slice(0, start).matchAll(braces)) {
    if (token[0] === "{") openings.push(token.index);
    if (token[0] === "}") openings.pop();
  }
  const opening = openings.pop();
  const opened = opening === undefined ? before : indentOf(value.slice(lineStart(value, opening)));
  const indent = opened.length < before.length ? opened : outdented(before, levelIn(value));
  const isInPlace = opening !== undefined && opened === before;
  return isInPlace ? null : { start, end, text: `${indent}}` };
}

/**
 * Tab: indents the selected lines, or with no selection goes on to the next level.
 * @type {(field: Field) => Edit}
 */
export function indent(field) {
  const { value, selectionStart: start, selectionEnd: end } = field;
  const level = levelIn(value);
  if (start < end) return changeLines(field, line => line && level + line);
  return { start, end, text: level.slice((start - lineStart(value, start)) % level.length) };
}

/** @type {(field: Field) => Edit} */
export function outdent(field) {
  const level = levelIn(field.value);
  return changeLines(field, line => outdented(line, level));
}

/**
 * Changes the start of each line that the selection touches, and keeps the same text selected.
 * @type {(field: Field, change: (line: string) => string) => Edit}
 */
function changeLines({ value, selectionStart: from, selectionEnd: to }, change) {
  const start = lineStart(value, from);
  // A selection that ends at the very start of a line does not touch that line.
  const lineBreak = value.indexOf("\n", Math.max(from, to - 1));
  const end = lineBreak < 0 ? value.length : lineBreak;
  const lines = value.slice(start, end).split("\n");
  const changed = lines.map(change);
  const text = changed.join("\n");
  const moved = from + changed[0].length - lines[0].length;
  const first = from === start ? start : Math.max(start, moved);
  const last = from === to ? first : Math.max(first, to + text.length - (end - start));
  return { start, end, text, select: [first, last] };
}
