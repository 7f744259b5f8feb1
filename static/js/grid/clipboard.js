// Cells as a spreadsheet puts them on the clipboard.

const DATE = /^\d{1,4}([-./])\d{1,2}\1(\d\d|\d{4})$/;

export const isWord = (cell) => /^\p{L}/u.test(cell);

/** An empty line within the block is an hour left empty, so only the last line end is dropped. */
export const blockOf = (text) =>
  text.replace(/\r?\n$|\r$/, "").split(/\r\n|\r|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));

/** A table with dates says for itself where its figures go, and the server's reader knows how. */
export const isWholeTable = (block) =>
  block.length > 1 && block.some((cells) => cells.some((cell) => DATE.test(cell) || /;.*;/.test(cell)));
