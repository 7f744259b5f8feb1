// The selection, and what the keyboard, pointer and clipboard do to it.

import { COLUMNS } from "./book.js";
import { blockOf, isWholeTable } from "./clipboard.js";
import { Misfit, cellsIn, filledDown, pasted, span } from "./edits.js";
import { columnName, hours, isPrice, place, say } from "./texts.js";
import { View, clamp, contextOf, describe } from "./view.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const [LAST_ROW, LAST_COLUMN] = [hours.length - 1, COLUMNS - 1];

const within = ({ row, column }) => ({ row: clamp(row, LAST_ROW), column: clamp(column, LAST_COLUMN) });

export class Grid {
  active = { row: 0, column: 0 };
  corner = this.active;
  onDraw = () => {};
  onTable = () => {};
  /** The cell has been typed in since it was entered. */
  #isTyping = false;
  /** The column to which Enter comes back after a run of Tabs. */
  #homeColumn = null;
  #tabLeaves = false;

  constructor(root, book) {
    this.book = book;
    this.view = new View(root.querySelector(".sheet"), book);
    this.input = this.view.input;
    this.news = root.querySelector("#grid-news");
    this.note = root.querySelector("#cell-note");
    this.context = root.querySelector("#cell-context");
    this.input.addEventListener("keydown", (event) => {
      if (!this.#press(event)) return;
      event.preventDefault();
      this.view.box.scrollIntoView({ block: "nearest" });
    });
    this.input.addEventListener("input", () => this.#type());
    this.input.addEventListener("focus", () => (this.#tabLeaves = false));
    for (const name of ["copy", "cut"]) this.input.addEventListener(name, (event) => this.#copy(event));
    this.input.addEventListener("paste", (event) => this.#paste(event));
    this.view.table.addEventListener("mousedown", (event) => this.#point(event));
    this.view.table.addEventListener("dblclick", () => this.#setEditing(true));
  }

  get range() {
    const [top, bottom] = [this.active.row, this.corner.row].sort((a, b) => a - b);
    const [left, right] = [this.active.column, this.corner.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  /** While editing, arrows and the clipboard work within the cell's text. */
  get #isEditing() {
    return this.input.classList.contains("is-editing");
  }

  select(active, corner = active, { reveal = true } = {}) {
    [this.active, this.corner] = [within(active), within(corner)];
    this.#isTyping = false;
    this.#homeColumn = null;
    this.input.value = this.book.text(this.active.row, this.active.column);
    this.#setEditing(false);
    if (reveal) this.view.reveal(this.corner);
    this.#draw();
  }

  focus() {
    this.input.focus({ preventScroll: true });
    this.input.select();
  }

  tell(text, { isWarning = false } = {}) {
    this.news.textContent = text;
    this.news.classList.toggle("is-warning", isWarning);
  }

  change(edits, caution = "") {
    const changes = this.book.change(edits);
    this.select(this.active, this.corner, { reveal: false });
    const ends = changes.length && { first: place(changes[0].row), last: place(changes.at(-1).row) };
    this.tell(`${ends ? say("changed", ends) : say("unchanged")} ${caution || ""}`, { isWarning: Boolean(caution) });
  }

  undo() {
    const [first] = this.book.undo();
    this.select(first ?? this.active);
    this.tell(say(first ? "undone" : "unchanged"));
  }

  redo() {
    this.select(this.book.redo()[0] ?? this.active);
    this.tell("");
  }

  #draw() {
    const { row, column } = this.active;
    const { fault, doubt, aboveCost } = describe(this.book, row, column);
    this.input.setAttribute("aria-label", `${columnName(column)}, ${place(row)}, ${this.book.unit}`);
    this.input.setAttribute("aria-invalid", Boolean(fault));
    this.note.textContent = fault || doubt || "";
    this.context.textContent = [...contextOf(this.book, row), aboveCost].filter(Boolean).join(" ");
    this.view.draw(this.active, this.range);
    this.onDraw();
  }

  #setEditing(isEditing) {
    this.input.classList.toggle("is-editing", isEditing);
    const end = this.input.value.length;
    this.input.setSelectionRange(isEditing ? end : 0, end);
  }

  // Each key goes straight into the book, so nothing typed can be left behind in the input.
  #type() {
    const edit = [this.active.row, this.active.column, this.input.value];
    if (this.book.change([edit], { goesOn: this.#isTyping }).length) this.#isTyping = true;
    this.#draw();
  }

  #extend(corner) {
    this.select(this.active, corner);
    this.tell(say("selected", { first: place(this.range.top), last: place(this.range.bottom) }));
  }

  /** Whether the key was the grid's. */
  #press(event) {
    const { key, shiftKey } = event;
    const isCommand = event.ctrlKey || event.metaKey;
    const { row, column } = this.active;
    const isInText = this.#isEditing || this.#isTyping;
    const tabLeaves = this.#tabLeaves;
    if (key !== "Shift") this.#tabLeaves = key === "Escape";
    if (event.isComposing || event.altKey) return false;
    if (key === "Tab") return !tabLeaves && this.#tab(shiftKey ? -1 : 1);
    if (isCommand && this.#command(event)) return true;
    const target = !(this.#isEditing && /Left|Right|Home|End/.test(key)) && this.#target(key, isCommand, shiftKey ? this.corner : this.active);
    if (target && shiftKey) this.#extend(target);
    else if (target) this.select(target);
    else if (key === "Enter") this.select({ row: row + (shiftKey ? -1 : 1), column: this.#homeColumn ?? column });
    else if (key === "F2") this.#setEditing(!this.#isEditing);
    else if (key === "Escape" && this.#isTyping) this.undo();
    else if (key === "Escape") this.select(this.active);
    else if (/Delete|Backspace/.test(key) && !isInText) this.#clear();
    else return false;
    return true;
  }

  #tab(step) {
    const { row, column } = this.active;
    const home = this.#homeColumn ?? column;
    if (column + step < 0 || column + step > LAST_COLUMN) return false;
    this.select({ row, column: column + step });
    this.#homeColumn = home;
    return true;
  }

  // A Ukrainian layout gives other letters, so there a shortcut goes by the key's place.
  #command({ key, code, shiftKey }) {
    const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : code.replace("Key", "");
    const { row, column } = this.active;
    if (letter === "Y" || (letter === "Z" && shiftKey)) this.redo();
    else if (letter === "Z") this.undo();
    else if (letter === "D") this.change(filledDown(this.book, this.range));
    else if (letter === "A" && !this.#isEditing) this.select({ row: 0, column: 0 }, { row: LAST_ROW, column: LAST_COLUMN }, { reveal: false });
    else if (key === "Enter") {
      const alike = cellsIn(this.range).filter((cell) => isPrice(cell[1]) === isPrice(column));
      this.change(alike.map((cell) => [...cell, this.book.text(row, column)]));
    } else return false;
    return true;
  }

  #target(key, isCommand, { row, column }) {
    if (key in ARROWS) {
      const [down, right] = ARROWS[key].map((step) => (isCommand ? step * (hours.length + COLUMNS) : step));
      return { row: row + down, column: column + right };
    }
    return {
      PageUp: { row: row - this.view.pageRows, column },
      PageDown: { row: row + this.view.pageRows, column },
      Home: { row: isCommand ? 0 : row, column: 0 },
      End: { row: isCommand ? LAST_ROW : row, column: this.book.rows[this.book.unit][row].findLastIndex(Boolean) },
    }[key];
  }

  #clear() {
    this.change(cellsIn(this.range).map((cell) => [...cell, ""]));
  }

  #point(event) {
    if (event.button) return;
    event.preventDefault();
    const { row, column, isOverHead } = this.view.cellAt(event);
    const first = { row: isOverHead ? 0 : row, column };
    const last = (at) => ({ row: isOverHead ? LAST_ROW : at.row, column: column < 0 ? LAST_COLUMN : at.column });
    this.select(event.shiftKey ? this.active : first, last({ row, column }), { reveal: false });
    this.focus();
    const drag = new AbortController();
    const follow = (move) => this.select(this.active, last(this.view.cellAt(move)), { reveal: column >= 0 && !isOverHead });
    addEventListener("mousemove", follow, { signal: drag.signal });
    addEventListener("mouseup", () => drag.abort(), { signal: drag.signal });
  }

  #copy(event) {
    if (this.#isEditing) return;
    event.preventDefault();
    const { top, bottom, left, right } = this.range;
    const lines = span(top, bottom).map((row) => span(left, right).map((column) => this.book.text(row, column)).join("\t"));
    event.clipboardData.setData("text/plain", `${lines.join("\r\n")}\r\n`);
    if (event.type === "cut") this.#clear();
  }

  #paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!text || (this.#isEditing && !/[\t\r\n]/.test(text))) return;
    event.preventDefault();
    const block = blockOf(text);
    if (isWholeTable(block)) return this.onTable(text);
    try {
      const { edits, caution } = pasted(block, this.range);
      this.change(edits, caution);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.tell(error.message, { isWarning: true });
    }
  }
}
