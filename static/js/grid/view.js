// Draws only the rows in sight, so a month costs no more than a day. One input lies over the active cell.

import { COLUMNS } from "./book.js";
import { span } from "./edits.js";
import { readPrice, readVolume } from "./numbers.js";
import { columnName, data, hours, isPrice, say, uah } from "./texts.js";

const SPARE_ROWS = 6;
const HEADINGS = ["date", "hour", "need", "recent", "sold", "total"];
const LEADING = HEADINGS.length;

export const clamp = (value, last) => Math.max(0, Math.min(value, last));

function add(parent, role, className = "", text = "") {
  const element = Object.assign(document.createElement("div"), { className, textContent: text });
  element.setAttribute("role", role);
  return parent.appendChild(element);
}

/** A cell as it was read, and what is wrong or doubtful in it. */
export function describe(book, row, column) {
  const text = book.text(row, column);
  const check = book.checks[book.unit];
  const cost = data.limits[book.unit].costs[book.sheets[book.unit].fuel];
  const { value } = (isPrice(column) ? readPrice : readVolume)(text);
  return {
    shown: value === undefined ? text : isPrice(column) ? uah(value) : String(value),
    fault: check.rows[row].faults.get(column),
    doubt: isPrice(column) && check.doubt(value),
    aboveCost: isPrice(column) && value > cost && say("aboveCost", uah(cost)),
  };
}

/** What the hour's price and volume are weighed against, in words. */
export function contextOf(book, row) {
  const { recent } = hours[row];
  const sold = data.limits[book.unit].sold[row];
  return [
    recent && say("recentNote", { latest: uah(recent.latest), day: recent.day }),
    recent?.lowest < recent?.highest && say("recentRange", { lowest: uah(recent.lowest), highest: uah(recent.highest) }),
    sold && say("soldNote", sold),
  ].filter(Boolean);
}

export class View {
  #drawn = new Map();

  constructor(box, book) {
    Object.assign(this, { box, book, table: box.querySelector("[role=table]"), input: box.querySelector("input") });
    this.table.setAttribute("aria-rowcount", hours.length + 1);
    this.head = add(this.table, "row", "sheet-row sheet-head");
    this.head.setAttribute("aria-rowindex", 1);
    for (const name of HEADINGS) add(this.head, "columnheader", "", say(name));
    for (const column of span(0, COLUMNS - 1)) add(this.head, "columnheader", "", columnName(column));
    this.body = add(this.table, "rowgroup", "sheet-body");
    this.body.style.setProperty("--rows", hours.length);
    box.addEventListener("scroll", () => this.#drawRows());
    new ResizeObserver(() => this.#drawRows()).observe(box);
  }

  get rowHeight() {
    return this.body.offsetHeight / hours.length;
  }

  get pageRows() {
    return Math.floor((this.box.clientHeight - this.head.offsetHeight) / this.rowHeight);
  }

  /** The row and column under the pointer; -1 over their headings. */
  cellAt({ clientX, clientY }) {
    const edges = [...this.head.children].slice(LEADING).map((heading) => heading.getBoundingClientRect().left);
    const row = Math.floor((clientY - this.body.getBoundingClientRect().top) / this.rowHeight);
    const isOverHead = clientY < this.head.getBoundingClientRect().bottom;
    const isOverLeading = clientX < this.box.getBoundingClientRect().left + this.#frozenWidth;
    return { row, isOverHead, column: isOverLeading ? -1 : edges.findLastIndex((edge) => edge <= clientX) };
  }

  reveal({ row, column }) {
    const { box, rowHeight } = this;
    const { offsetLeft, offsetWidth } = this.head.children[LEADING + column];
    const lowest = (row + 1) * rowHeight + this.head.offsetHeight - box.clientHeight;
    box.scrollTop = Math.min(Math.max(box.scrollTop, lowest), row * rowHeight);
    box.scrollLeft = Math.min(Math.max(box.scrollLeft, offsetLeft + offsetWidth - box.clientWidth), offsetLeft - this.#frozenWidth);
  }

  draw(active, range) {
    this.range = range;
    const { offsetLeft, offsetWidth } = this.head.children[LEADING + active.column];
    const top = this.head.offsetHeight + active.row * this.rowHeight;
    Object.assign(this.input.style, { top: `${top}px`, left: `${offsetLeft}px`, width: `${offsetWidth}px` });
    for (const [row, element] of this.#drawn) this.#fill(element, row);
    this.#drawRows();
  }

  get #frozenWidth() {
    const frozen = [...this.head.children].filter((heading) => getComputedStyle(heading).position === "sticky");
    return frozen.reduce((width, heading) => width + heading.offsetWidth, 0);
  }

  #drawRows() {
    const top = Math.floor(this.box.scrollTop / this.rowHeight);
    const [first, last] = [top - SPARE_ROWS, top + this.pageRows + SPARE_ROWS].map((row) => clamp(row, hours.length - 1));
    for (const [row, element] of this.#drawn) {
      if (row >= first && row <= last) continue;
      element.remove();
      this.#drawn.delete(row);
    }
    // From the last, so that each goes before its follower and a screen reader meets them in order.
    for (let row = last; row >= first; row--) {
      if (this.#drawn.has(row)) continue;
      const element = this.#newRow(row);
      this.body.insertBefore(element, this.#drawn.get(row + 1) ?? null);
      this.#drawn.set(row, element);
    }
  }

  #newRow(row) {
    const { day, number, clock, need, recent, isWeekend } = hours[row];
    const element = add(new DocumentFragment(), "row", "sheet-row");
    element.classList.toggle("starts-day", hours[row - 1]?.day !== day);
    element.classList.toggle("is-weekend", isWeekend);
    element.setAttribute("aria-rowindex", row + 2);
    element.style.setProperty("--row", row);
    add(element, "rowheader", "", day);
    add(element, "rowheader", "", `${number} `).append(Object.assign(document.createElement("small"), { textContent: clock }));
    add(element, "cell", "", need ?? "—");
    add(element, "cell", "", recent ? uah(recent.latest) : "—");
    while (element.children.length < LEADING + COLUMNS) add(element, "cell");
    this.#fill(element, row);
    return element;
  }

  #fill(element, row) {
    const { top, bottom, left, right } = this.range;
    element.children[LEADING - 2].textContent = data.limits[this.book.unit].sold[row] || "";
    element.children[LEADING - 1].textContent = this.book.checks[this.book.unit].rows[row].total || "";
    for (let column = 0; column < COLUMNS; column++) {
      const cell = element.children[LEADING + column];
      const { shown, fault, doubt, aboveCost } = describe(this.book, row, column);
      const isSelected = row >= top && row <= bottom && column >= left && column <= right;
      if (cell.textContent !== shown) cell.textContent = shown;
      cell.className = `${isSelected ? "is-selected" : ""} ${fault ? "has-fault" : doubt ? "has-doubt" : aboveCost ? "is-above-cost" : ""}`;
      cell.title = fault || doubt || aboveCost || "";
    }
  }
}
