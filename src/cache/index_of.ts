// A search of the cached values in order, for every `indexOf`.

import { checkIndex, invalid, show } from "../checks.ts";
import { type ElementType, Family } from "../storage/element_type.ts";
import { indexOfValue } from "../storage/index_of.ts";
import { checkReadable } from "./reads.ts";
import { passes, type Predicate, type Search } from "./search.ts";

export const INDEX_OF: Search = {
  prepare(cache, target, start, hold) {
    const { store: { type }, kind } = cache;
    if (typeof target !== "function") checkValue(target, type);
    checkIndex(start, "start at", kind);
    checkReadable(cache, start, hold, "start at");
    return target;
  },

  look(cache, target, low, high, hold) {
    if (typeof target === "function") {
      const predicate = target as Predicate<unknown>;
      while (low < high && !passes(cache, predicate, low, hold)) low++;
      return low;
    }
    const arrays = cache.arrays();
    if (arrays) return indexOfValue(arrays, target, low, high);
    while (low < high && cache.store.get(low) !== target) low++;
    return low;
  },

  threshold: () => undefined,
  atEnd: () => -1,
};

function checkValue(value: unknown, type: ElementType | undefined): void {
  if (type && !isOfType(value, type)) throw notOfType(value, type);
  if (Number.isNaN(value)) {
    throw new RangeError(
      "Cannot search for NaN: it equals nothing, so search with Number.isNaN",
    );
  }
}

function isOfType(target: unknown, { family }: ElementType): boolean {
  return family === Family.Big
    ? typeof target === "bigint"
    : typeof target === "number";
}

function notOfType(
  target: unknown,
  { array: { name }, family, bytes }: ElementType,
): Error {
  const expected = family === Family.Big ? "bigint" : "number";
  const message = `Cannot search for ${show(target)}: ` +
    `${name} holds ${expected}s`;
  if (typeof target === "string") {
    const code = target.charCodeAt(0);
    // Outside ASCII, a character's code is not its byte in UTF-8.
    if (target.length === 1 && (code < 128 || bytes > 1)) {
      return new TypeError(`${message}, so give its code, ${code}`);
    }
    if (bytes === 1) {
      return new TypeError(
        `${message}, so encode the text, and search for one of its bytes`,
      );
    }
  }
  return invalid(target, expected, `${message}, so give one, or a predicate`);
}
