// A heat map reads out the hour under the pointer, and its links are one stop for Tab, with arrows between them.

const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

function nextLink(table, cell, [down, right]) {
  let [row, column] = [cell.parentElement.rowIndex, cell.cellIndex];
  while ((cell = table.rows[(row += down)]?.cells[(column += right)])) {
    const link = cell.querySelector("a");
    if (link) return link;
  }
}

function enliven(map) {
  const [table, readout] = [map.querySelector("table"), map.querySelector(".heat-readout")];
  const links = [...table.querySelectorAll("a")];
  let stop = links[0];
  for (const link of links.slice(1)) link.tabIndex = -1;

  function read({ target }) {
    const cell = target.closest("td[title]");
    if (!cell) return;
    const said = `${cell.parentElement.cells[0].innerText}, ${readout.dataset.hour} ${cell.cellIndex}: ${cell.title}`;
    readout.textContent = said;
    table.querySelector(".is-read")?.classList.remove("is-read");
    cell.classList.add("is-read");
  }
  table.addEventListener("pointerover", read);
  table.addEventListener("focusin", (event) => {
    stop.tabIndex = -1;
    stop = event.target;
    stop.tabIndex = 0;
    read(event);
  });
  table.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key] || event.altKey) return;
    event.preventDefault();
    nextLink(table, event.target.closest("td, th"), ARROWS[event.key])?.focus();
  });
}

document.querySelectorAll(".heat").forEach(enliven);
