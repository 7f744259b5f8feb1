// Reads a typed figure by the rules of core/tables/numbers.py, to check it at once.
// What is sent is the typed text, so the server has the last word.

import { data, say } from "./texts.js";

const WITH_SUFFIX = /^(₴?) ?([-+]?[\d.,][\d.,'’ ]*?(?:e[-+]?\d{1,2})?) ?([\p{L}₴].*)?$/iu;
const NUMBER = /^([-+]?)(\d{0,30}|[1-9]\d{0,2}([ '’.,])\d{3}(?:\3\d{3}){0,8})(?:([.,])(\d{1,30}))?(e[-+]?\d{1,2})?$/i;
const TWO_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
// What binary arithmetic leaves in a formula's result.
const NOISE = 1e-9;

const words = (text) => (text.toUpperCase().match(/[\p{L}\d]+|₴/gu) ?? []).join(" ");

const plain = (text) =>
  text.replace(/[\u2010-\u2014\u2212]/g, "-").replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, "").replace(/\s+/g, " ").trim();

function read(text, scale, suffixes) {
  const fault = (name) => ({ fault: say(name, text) });
  if (!text) return {};
  const [, prefix, figure = "", suffix] = WITH_SUFFIX.exec(text) ?? [];
  if ([prefix, suffix].some((unit) => unit && !suffixes.includes(words(unit)))) return fault("notANumber");
  if (TWO_WAY.test(figure)) return fault("ambiguous");
  const [, sign, whole, group, mark, part, exponent = ""] = NUMBER.exec(figure) ?? [];
  if (!(whole || part) || (group && group === mark)) return fault("notANumber");
  const scaled = Number(`${whole.replace(/\D/g, "") || 0}.${part ?? 0}${exponent}`) * scale;
  if (sign === "-" && scaled) return fault("negative");
  const value = Math.round(scaled);
  if (Math.abs(scaled - value) >= Math.max(NOISE * scale, scaled * Number.EPSILON)) {
    return fault(scale === 1 ? "notWhole" : "tooPrecise");
  }
  return { value };
}

/** A reader gives { value }, { fault } or, for an empty cell, {}. A month repeats few texts many times. */
function reader(scale, units) {
  const known = new Map();
  const suffixes = units.map(words);
  return (text) => known.get(text) ?? known.set(text, read(plain(text), scale, suffixes)).get(text);
}

export const readPrice = reader(100, data.suffixes.price);
export const readVolume = reader(1, data.suffixes.volume);
