// The buttons around the grid: units, shortcuts for filling, undo, and the way to the next fault.

import { COLUMNS } from "./book.js";
import { cellsIn, copiedDay, filledDown, span } from "./edits.js";
import { hours, say } from "./texts.js";

const EVERY_ROW = span(0, hours.length - 1);

export function addTools(root, grid) {
  const { book } = grid;
  const field = (name) => root.querySelector(`#fill-${name}`);
  const button = (name) => root.querySelector(`[data-tool=${name}]`);
  const cards = [...document.querySelectorAll(".unit-card")];

  function chosenRows() {
    const isChosen = {
      all: () => true,
      weekdays: (hour) => !hour.isWeekend,
      weekend: (hour) => hour.isWeekend,
      onwards: (hour, row) => row > grid.active.row || hour.day === hours[grid.active.row].day,
      one: (hour) => hour.day === hours[grid.active.row].day,
    }[field("days").value];
    return EVERY_ROW.filter((row) => isChosen(hours[row], row));
  }

  // The button names the peak's hours on the wall clock, which is what tells them on a day of 23 or 25.
  function isPeak(row) {
    const { from, until } = button("peak").dataset;
    const start = hours[row].clock.slice(0, 5);
    return from <= start && start < until;
  }

  function fill(rows) {
    const column = 2 * field("step").selectedIndex;
    const texts = [field("price").value.trim(), field("volume").value.trim()];
    if (!texts.some(Boolean)) return grid.tell(say("nothingToFill"), { isWarning: true });
    grid.change(rows.flatMap((row) => texts.flatMap((text, at) => (text ? [[row, column + at, text]] : []))));
  }

  function nextFault() {
    const faults = book.checks[book.unit].rows.flatMap((checked, row) => [...checked.faults.keys()].sort((a, b) => a - b).map((column) => ({ row, column })));
    const order = ({ row, column }) => row * COLUMNS + column;
    grid.select(faults.find((fault) => order(fault) > order(grid.active)) ?? faults[0]);
    grid.focus();
  }

  const tools = {
    base: () => fill(chosenRows()),
    peak: () => fill(chosenRows().filter(isPeak)),
    "off-peak": () => fill(chosenRows().filter((row) => !isPeak(row))),
    selection: () => fill(span(grid.range.top, grid.range.bottom)),
    "copy-day": () => grid.change(copiedDay(book, hours[grid.active.row].day, chosenRows())),
    "fill-down": () => grid.change(filledDown(book, grid.range)),
    clear: () => grid.change(cellsIn({ top: 0, bottom: hours.length - 1, left: 0, right: COLUMNS - 1 }).map((cell) => [...cell, ""])),
    undo: () => grid.undo(),
    redo: () => grid.redo(),
    "next-fault": nextFault,
  };
  for (const [name, use] of Object.entries(tools)) button(name).addEventListener("click", use);
  root.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input") && event.preventDefault());

  for (const card of cards) {
    card.querySelector("strong").remove();
    card.querySelector("button").hidden = false;
    card.querySelector("button").addEventListener("click", () => {
      book.unit = card.dataset.unit;
      grid.select(grid.active, grid.corner, { reveal: false });
      grid.tell("");
    });
  }

  grid.onDraw = () => {
    button("undo").disabled = !book.done.length;
    button("redo").disabled = !book.undone.length;
    button("next-fault").disabled = !book.checks[book.unit].faultCount;
    for (const box of document.querySelectorAll("[name=copy_to]")) box.parentElement.hidden = box.value === book.unit;
    for (const card of cards) {
      const { filled, faultCount } = book.checks[card.dataset.unit];
      const tag = card.querySelector(".tag");
      card.querySelector("button").setAttribute("aria-pressed", card.dataset.unit === book.unit);
      tag.textContent = faultCount ? say("faults", faultCount) : say("filledHours", { filled, all: hours.length });
      tag.className = `tag ${faultCount ? "tag-red" : filled ? "tag-green" : ""}`;
    }
  };
}
