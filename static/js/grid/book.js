// The typed texts of all units, with undo. It reads and writes the JSON of auctions/offers/entry/workbook.py.

import { checkSheet } from "./checks.js";
import { readPrice, readVolume } from "./numbers.js";
import { data, hours, isPrice } from "./texts.js";

export const COLUMNS = 2 * data.steps;

const rowsOf = (cells) => hours.map(({ key }) => Array.from({ length: COLUMNS }, (_, at) => cells[key]?.[at] ?? ""));

export class Book {
  unit = data.unit;
  rows = {};
  checks = {};
  done = [];
  undone = [];
  onChange = () => {};

  constructor(json) {
    this.sheets = JSON.parse(json);
    for (const [unit, { cells }] of Object.entries(this.sheets)) {
      this.rows[unit] = rowsOf(cells);
      this.checks[unit] = checkSheet(this.rows[unit], data.limits[unit]);
    }
  }

  text(row, column) {
    return this.rows[this.unit][row][column];
  }

  /** Each edit is [row, column, text]. `goesOn` makes it one step of undo with the last. Gives what changed. */
  change(edits, { goesOn = false } = {}) {
    return this.#record(edits.map((edit) => [this.unit, ...edit]), goesOn);
  }

  /** Gives the units the steps of the one that is shown. */
  spread(units) {
    const edits = (unit) => this.rows[this.unit].flatMap((texts, row) => texts.map((text, column) => [unit, row, column, text]));
    return this.#record(units.flatMap(edits), false);
  }

  /** Only what this person changed comes back, and the units named `too`. Any other stays as it is now. */
  restore(json, too = []) {
    const sheets = Object.entries(JSON.parse(json)).filter(([unit, sheet]) => unit in this.sheets && (sheet.is_touched || too.includes(unit)) && !this.#holds(unit, sheet));
    const edits = sheets.flatMap(([unit, { cells }]) =>
      rowsOf(cells).flatMap((texts, row) => texts.map((text, column) => [unit, row, column, text])),
    );
    // The preview holds a unit back if the version in force is no longer the one that this typing began from.
    for (const [unit, { serial, began_as, fuel }] of sheets) Object.assign(this.sheets[unit], { serial, began_as, fuel, is_touched: true });
    return this.#record(edits, false);
  }

  undo() {
    return this.#replay(this.done, this.undone, "before");
  }

  redo() {
    return this.#replay(this.undone, this.done, "after");
  }

  dumps() {
    for (const [unit, sheet] of Object.entries(this.sheets)) {
      const rows = this.rows[unit].map((texts, row) => [hours[row].key, texts.slice(0, texts.findLastIndex(Boolean) + 1)]);
      sheet.cells = Object.fromEntries(rows.filter(([, texts]) => texts.length));
    }
    return JSON.stringify(this.sheets);
  }

  /** Whether the unit has these very figures, however they are spelled, as it does once they have been sent. */
  #holds(unit, { fuel, cells }) {
    const figure = (text, column) => (isPrice(column) ? readPrice : readVolume)(text).value ?? text;
    const isSame = (texts, row) => texts.every((text, at) => text === this.rows[unit][row][at] || figure(text, at) === figure(this.rows[unit][row][at], at));
    return fuel === this.sheets[unit].fuel && rowsOf(cells).every(isSame);
  }

  #record(edits, goesOn) {
    const changes = edits
      .map(([unit, row, column, after]) => ({ unit, row, column, before: this.rows[unit][row][column], after }))
      .filter(({ before, after }) => before !== after);
    if (changes.length) {
      this.done.push(goesOn ? this.done.pop().concat(changes) : changes);
      this.undone = [];
      this.#apply(changes, "after");
    }
    return changes;
  }

  #replay(from, to, side) {
    const changes = from.pop() ?? [];
    if (changes.length) {
      to.push(changes);
      this.unit = changes[0].unit;
      this.#apply(side === "before" ? changes.toReversed() : changes, side);
    }
    return changes;
  }

  #apply(changes, side) {
    for (const change of changes) this.rows[change.unit][change.row][change.column] = change[side];
    for (const unit of new Set(changes.map((change) => change.unit))) {
      this.sheets[unit].is_touched = true;
      this.checks[unit] = checkSheet(this.rows[unit], data.limits[unit]);
    }
    this.onChange();
  }
}
