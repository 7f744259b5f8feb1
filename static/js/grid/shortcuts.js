// Repricing, and copying to other units. Without this script, their buttons ask the server to do the same.

import { COLUMNS } from "./book.js";
import { Misfit, cellsIn } from "./edits.js";
import { repriced, repricer } from "./reprice.js";
import { hours, say } from "./texts.js";

const EVERY_CELL = { top: 0, bottom: hours.length - 1, left: 0, right: COLUMNS - 1 };

export function addShortcuts(form, grid) {
  const { book } = grid;
  const box = form.querySelector(".offer-shortcuts");

  function reprice(range) {
    try {
      const { change, change_in: measure } = form.elements;
      grid.change(repriced(book, cellsIn(range), repricer(change.value, measure.value === "percent")));
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      grid.tell(error.message, { isWarning: true });
    }
  }

  function spread() {
    const units = [...box.querySelectorAll("[name=copy_to]:checked")].map(({ value }) => value).filter((unit) => unit !== book.unit);
    book.spread(units);
    grid.select(grid.active, grid.corner, { reveal: false });
    grid.tell(units.length ? say("copiedTo", units.join(", ")) : say("noUnitTicked"), { isWarning: !units.length });
  }

  const tools = { reprice: () => reprice(EVERY_CELL), "reprice-selection": () => reprice(grid.range), spread };
  for (const button of box.querySelectorAll("[data-tool]")) {
    Object.assign(button, { type: "button", hidden: false }).addEventListener("click", tools[button.dataset.tool]);
  }
  form.querySelector(".grid-status").before(box);
}
