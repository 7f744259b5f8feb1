// What pasting, filling and copying a day change, as lists of [row, column, text].
// A range is { top, bottom, left, right }, with both ends included.

import { COLUMNS } from "./book.js";
import { isWord } from "./clipboard.js";
import { hours, say } from "./texts.js";

const SHORTEST_DAY = 23;

export class Misfit extends Error {}

export const span = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

export const cellsIn = ({ top, bottom, left, right }) =>
  span(top, bottom).flatMap((row) => span(left, right).map((column) => [row, column]));

export const rowsOfDay = (day) => hours.flatMap((hour, row) => (hour.day === day ? [row] : []));

export function pasted(block, range) {
  const [height, width] = [block.length, block.reduce((most, cells) => Math.max(most, cells.length), 0)];
  // Clearing a pasted heading would leave every figure an hour late.
  if (height > 1 && block[0].some(isWord)) throw new Misfit(say("headings"));
  if (width >= SHORTEST_DAY) return { edits: daysByHours(block, range) };
  const [roomRows, roomColumns] = [hours.length - range.top, COLUMNS - range.left];
  if (height > roomRows || width > roomColumns) {
    throw new Misfit(say("tooLarge", { rows: height, columns: width, roomRows, roomColumns }));
  }
  // As in Excel, a block repeats over a selection that is a multiple of it. Prices never run into volumes.
  const bottom = (range.bottom - range.top + 1) % height ? range.top + height - 1 : range.bottom;
  const right = width % 2 || (range.right - range.left + 1) % width ? range.left + width - 1 : range.right;
  const edits = cellsIn({ ...range, bottom, right }).map(([row, column]) => [
    row,
    column,
    block[(row - range.top) % height][(column - range.left) % width] ?? "",
  ]);
  const odd = height > 1 && hours.slice(range.top, bottom + 1).find(({ dayLength }) => dayLength !== 24);
  return { edits, caution: odd && say("clockChange", { day: odd.day, length: odd.dayLength }) };
}

/** A row for each day from the selected one, and a column for each hour, all into one column of the grid. */
function daysByHours(block, { top, left }) {
  const days = [...new Set(hours.slice(top).map(({ day }) => day))];
  if (block.length > days.length) {
    throw new Misfit(say("tooLarge", { rows: block.length, columns: block[0].length, roomRows: days.length, roomColumns: 24 }));
  }
  return block.flatMap((cells, at) => {
    const rows = rowsOfDay(days[at]);
    const { day, dayLength: length } = hours[rows[0]];
    const used = cells.findLastIndex(Boolean) + 1;
    // On a day when the clock changes, only a row of just that length says which hour each cell is.
    if (used > length || (length !== 24 && used && used !== length)) throw new Misfit(say("wrongDay", { day, length }));
    return rows.map((row) => [row, left, cells[hours[row].number - 1] ?? ""]);
  });
}

export const filledDown = (book, range) =>
  cellsIn(range).map(([row, column]) => [row, column, book.text(Math.max(range.top - (range.top === range.bottom), 0), column)]);

/** By the wall clock, so that peak hours stay peak hours on a day of 23 or 25. */
export function copiedDay(book, day, rows) {
  const source = rowsOfDay(day);
  return rows
    .filter((row) => hours[row].day !== day)
    .flatMap((row) => {
      const from = source.find((other) => hours[other].clock === hours[row].clock);
      return span(0, COLUMNS - 1).map((column) => [row, column, from === undefined ? "" : book.text(from, column)]);
    });
}
