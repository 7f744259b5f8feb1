// Puts the grid in place of the plain form. The form is still what is sent.

import { Book } from "./book.js";
import { DraftKeeper } from "./draft.js";
import { Grid } from "./grid.js";
import { addShortcuts } from "./shortcuts.js";
import { data, hours, say } from "./texts.js";
import { addTools } from "./tools.js";

const KEEP_AFTER_MS = 500;

const form = document.querySelector("#offer-form");
const root = document.querySelector("#grid");
const book = new Book(form.elements.workbook.value);
const grid = new Grid(root, book);

// The page is never cached, so Back and Reload would lose the typing. The tab's own history keeps it.
function keep() {
  for (const [unit, sheet] of Object.entries(book.sheets)) {
    const fuel = form.elements[`fuel-${unit}`].value;
    Object.assign(sheet, { fuel, is_touched: sheet.is_touched || fuel !== sheet.fuel });
  }
  history.replaceState({ owner: data.owner, workbook: book.dumps() }, "");
}

function restore({ workbook }, too) {
  if (book.restore(workbook, too).length) grid.tell(say("restored"), { isWarning: true });
  for (const [unit, { fuel }] of Object.entries(book.sheets)) form.elements[`fuel-${unit}`].value = fuel;
}

const draft = new DraftKeeper(form, () => {
  keep();
  return JSON.stringify(Object.fromEntries(Object.entries(book.sheets).filter(([, sheet]) => sheet.is_touched)));
});

let keeping;
book.onChange = () => {
  form.dataset.unsent = "";
  draft.changed();
  clearTimeout(keeping);
  keeping = setTimeout(keep, KEEP_AFTER_MS);
};
addEventListener("beforeunload", () => keeping && keep());

for (const unit of Object.keys(book.sheets)) {
  form.elements[`fuel-${unit}`].addEventListener("change", () => {
    keep();
    book.onChange();
    grid.select(grid.active, grid.corner, { reveal: false });
  });
}

form.addEventListener("submit", () => {
  form.elements.workbook.value = book.dumps();
  form.elements.unit.value = book.unit;
  keep();
});

grid.onTable = (text) => {
  form.elements.pasted.value = text;
  form.elements.file.value = "";
  form.elements.clear_other_days.checked = false;
  form.requestSubmit(root.querySelector("[value=read-days]"));
};

for (const link of form.querySelectorAll("[name=go]")) {
  const [unit, ...key] = link.value.split(" ");
  const row = hours.findIndex((hour) => hour.key === key.join(" "));
  link.type = "button";
  link.addEventListener("click", () => {
    if (row < 0 || !(unit in book.sheets)) return;
    book.unit = unit;
    const [column = 0] = book.checks[unit].rows[row].faults.keys();
    grid.select({ row, column });
    grid.focus();
    grid.input.scrollIntoView({ block: "center" });
  });
}

addTools(root, grid);
addShortcuts(form, grid);
document.querySelector("#typed-day").replaceWith(Object.assign(document.createElement("input"), { type: "hidden", name: "unit" }));
root.hidden = false;
const arrival = performance.getEntriesByType("navigation")[0]?.type;
// Back also undoes what later pages have put in the draft.
if (arrival !== "navigate" && history.state?.owner === data.owner) restore(history.state, arrival === "back_forward" ? data.restored : []);
grid.select(grid.active);
