// Changes prices by the rules of auctions/rules/repricing.py.

import { Misfit } from "./edits.js";
import { readPrice } from "./numbers.js";
import { data, isPrice, say, uah } from "./texts.js";

const CHANGE = /^([-+−]?)(\d{1,7})(?:[.,](\d{1,2}))?$/;
const WHOLE = 10000n;

/** Gives a function from a price's text to its new text. A price that can't be read stays as it was typed. */
export function repricer(typed, isPercentage) {
  const [found, sign, whole, part = ""] = CHANGE.exec(typed.replace(/\s/g, "")) ?? [];
  if (!found) throw new Misfit(say("notAChange"));
  const hundredths = BigInt(whole + part.padEnd(2, "0")) * (sign && sign !== "+" ? -1n : 1n);
  return (text) => {
    const { value } = readPrice(text);
    if (value === undefined) return text;
    const exact = isPercentage ? BigInt(value) * (WHOLE + hundredths) : (BigInt(value) + hundredths) * WHOLE;
    if (exact < 0n) throw new Misfit(say("wouldBeNegative", uah(value)));
    const digits = String((exact + WHOLE / 2n) / WHOLE).padStart(3, "0");
    return `${digits.slice(0, -2)}${data.decimalMark}${digits.slice(-2)}`;
  };
}

export const repriced = (book, cells, reprice) =>
  cells.filter(([, column]) => isPrice(column)).map(([row, column]) => [row, column, reprice(book.text(row, column))]);
