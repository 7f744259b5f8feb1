// The checks of auctions/rules/offer_checks.py that one unit's cells are enough for.

import { readPrice, readVolume } from "./numbers.js";
import { hours, say, uah, data } from "./texts.js";

function volumeFault(total, need, sold, { pmax, pmin, isHeldToNeed }) {
  if (need === null) return say("notBought");
  if (total > pmax) return say("abovePmax", { total, limit: pmax });
  if (total + sold > pmax) return say("aboveFree", { total, sold, limit: pmax });
  if (pmin !== null && total > pmin) return say("abovePmin", { total, limit: pmin });
  if (isHeldToNeed && total > need) return say("aboveNeed", { total, limit: need });
}

/** The hour's total MW, and its faults by column. */
function checkHour(texts, row, limits, prices) {
  const faults = new Map();
  const offered = [];
  let total = 0;
  for (let column = 0; column < texts.length; column += 2) {
    const price = readPrice(texts[column]);
    const volume = readVolume(texts[column + 1]);
    if (price.fault) faults.set(column, price.fault);
    else if (volume.value && price.value === undefined) faults.set(column, say("noPrice"));
    else if (volume.value && price.value > limits.cap) faults.set(column, say("aboveCap", { price: uah(price.value), cap: uah(limits.cap) }));
    if (volume.fault) faults.set(column + 1, volume.fault);
    else if (price.value !== undefined && volume.value === undefined) faults.set(column + 1, say("noVolume"));
    if (price.value) prices.push(price.value);
    if (volume.value) {
      total += volume.value;
      offered.push(column + 1);
    }
  }
  const tooMuch = total && volumeFault(total, hours[row].need, limits.sold[row], limits);
  if (tooMuch) offered.forEach((column) => faults.set(column, tooMuch));
  return { total, faults };
}

export function checkSheet(rows, limits) {
  const prices = [];
  const checked = rows.map((texts, row) => checkHour(texts, row, limits, prices));
  const usual = Float64Array.from(prices).sort()[(prices.length - 1) >> 1];
  return {
    rows: checked,
    filled: checked.filter(({ total }) => total).length,
    faultCount: checked.reduce((count, { faults }) => count + faults.size, 0),
    doubt: (price) =>
      (price >= usual * data.unusualRatio || price * data.unusualRatio <= usual) && say("unusual", uah(usual)),
  };
}
