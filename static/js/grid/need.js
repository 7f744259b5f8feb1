// Pasting into the need's grid of days by hours.

import { blockOf, isWholeTable, isWord } from "./clipboard.js";

const form = document.querySelector("#need-grid");
const news = document.querySelector("#need-news");
const days = [...form.querySelectorAll("tbody tr")].map((row) => [...row.querySelectorAll("input")]);

class Misfit extends Error {}

/** Pairs of an input and its text. A row is a day; a single column longer than the days left runs on hour by hour. */
function placed(block, day, hour) {
  if (block.flat().some(isWord)) throw new Misfit("headings");
  if (block.every((cells) => cells.length === 1) && block.length >= 23 && block.length !== days.length - day) {
    const inputs = days.slice(day).flat().slice(hour);
    if (block.length > inputs.length) throw new Misfit("tooLarge");
    return block.map(([text], at) => [inputs[at], text]);
  }
  if (block.length > days.length - day) throw new Misfit("tooLarge");
  return block.flatMap((cells, at) => {
    const [inputs, used] = [days[day + at], cells.findLastIndex(Boolean) + 1];
    // On a day when the clock changes, only a row of just that length says which hour each cell is.
    if (!hour && inputs.length !== 24 && used >= 23 && used !== inputs.length) throw new Misfit("wrongDay");
    if (hour + used > inputs.length) throw new Misfit("tooLarge");
    return cells.slice(0, inputs.length - hour).map((text, column) => [inputs[hour + column], text]);
  });
}

form.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const day = days.findIndex((inputs) => inputs.includes(event.target));
  const block = blockOf(text);
  if (day < 0 || block.flat().length < 2) return;
  event.preventDefault();
  if (isWholeTable(block)) {
    form.elements.pasted.value = text;
    return form.requestSubmit();
  }
  try {
    const pairs = placed(block, day, days[day].indexOf(event.target));
    for (const [input, value] of pairs) input.value = value;
    const [first, last] = [pairs[0], pairs.at(-1)].map(([input]) => input.getAttribute("aria-label"));
    news.textContent = news.dataset.changed.replace("{first}", first).replace("{last}", last);
    news.className = "hint";
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    news.textContent = news.dataset[error.message];
    news.className = "field-error";
  }
});

// Back brings the hidden field's text back, and saving must not paste it again.
addEventListener("pageshow", () => (form.elements.pasted.value = ""));
