// On a phone, a table of records that is too wide shows each row as a card. A matrix of hours scrolls instead.

const MOST_COLUMNS = 9;
const phone = matchMedia("(width < 768px)");

function labelCells(table) {
  const headings = [...table.tHead.rows[0].cells].map((cell) => (cell.querySelector(".visually-hidden") ? "" : cell.innerText));
  for (const row of table.rows) {
    let column = 0;
    for (const cell of row.cells) {
      if (cell.tagName === "TD" && cell.colSpan === 1 && headings[column]) cell.dataset.label = headings[column];
      column += cell.colSpan;
    }
  }
}

function stackIfWide(table) {
  const box = table.parentElement;
  if (!phone.matches || table.classList.contains("is-stacked") || box.scrollWidth <= box.clientWidth) return;
  labelCells(table);
  table.classList.add("is-stacked");
}

const isRecords = ({ tHead }) => tHead?.rows.length === 1 && tHead.rows[0].cells.length <= MOST_COLUMNS;
const tables = [...document.querySelectorAll(".table-responsive > table:not(.hour-matrix, .results-table, .small, :not(.wide-table):has(input))")].filter(isRecords);
const stackAll = () => tables.forEach(stackIfWide);

stackAll();
document.fonts.ready.then(stackAll);
addEventListener("resize", stackAll);
