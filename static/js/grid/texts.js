// What the server has put in the page for the grid, and its words in the reader's language.

export const data = JSON.parse(document.getElementById("grid-data").textContent);
export const { hours } = data;

/** Fills a text's one %s with a value, or its %(name)s from an object. */
export const say = (name, values) =>
  data.texts[name].replace(/%(?:\((\w+)\))?s/g, (_match, key) => (key ? values[key] : values));

export const place = (row) => `${hours[row].day}, ${say("place", hours[row].number)}`;

export const isPrice = (column) => column % 2 === 0;

export const columnName = (column) => say(isPrice(column) ? "price" : "volume", { step: Math.floor(column / 2) + 1 });

const twoPlaces = new Intl.NumberFormat(document.documentElement.lang, { minimumFractionDigits: 2 });

export const uah = (kopecks) => twoPlaces.format(kopecks / 100);
