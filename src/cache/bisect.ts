// Binary search of the cached values, for every `bisect`.

import { invalid, show } from "../checks.ts";
import { isObject } from "../source/puller.ts";
import { intact } from "../storage/slots.ts";
import type { Store } from "../storage/store.ts";
import { passes, type Predicate, type Search } from "./search.ts";

export const BISECT: Search = {
  takesEnd: false,

  prepare(_cache, target) {
    const type = typeof target;
    if (type === "function" || type === "string" || type === "bigint") {
      return target;
    }
    if (type === "number" && !Number.isNaN(target)) return target;
    throw invalid(
      target,
      "number",
      `Cannot use ${show(target)} as a target: ` +
        "expected a number, a bigint, a string or a predicate",
    );
  },

  look(cache, target, low, high, _end, hold) {
    if (typeof target !== "function") {
      const arrays = cache.arrays();
      if (arrays) return bisectValue(arrays, target as number, low, high);
      target = reaching(target as number);
    }
    while (low < high) {
      const middle = low + Math.floor((high - low) / 2);
      if (passes(cache, target as Predicate<unknown>, middle, hold)) {
        high = middle;
      } else low = middle + 1;
    }
    return high;
  },

  threshold: (target) => typeof target === "function" ? undefined : target,
  atEnd: (length) => length,
};

/**
 * Whether a fill for `bisect` may go on past the value at `index`. Float32
 * rounding can lift a value to the target, so it compares what was stored and
 * not what was pulled.
 */
export function isBelow(
  store: Store<unknown>,
  index: number,
  target: number,
): boolean {
  const value = store.get(index);
  return typeof value === "number" && value < target;
}

/** The predicate that finds what the value `target` does. */
function reaching(target: number): Predicate<unknown> {
  return (value, index) => reaches(value, target, index);
}

/**
 * Searches for a target that is a value. It first finds the chunk that has the
 * answer, so that the remaining steps read one array directly. A number is
 * compared in place, because a call of `reaches` would slow the search.
 */
export function bisectValue(
  store: Store<unknown>,
  target: number,
  low: number,
  high: number,
): number {
  const { mask } = store;
  let start = low - (low & mask);
  while (high - start > mask + 1) {
    const half = Math.floor((high - start + mask) / 2);
    const middle = start + Math.max(half - (half & mask), mask + 1);
    const value = store.arrayOf(middle)[0];
    if (
      typeof value === "number"
        ? value >= target
        : reaches(value, target, middle)
    ) high = middle;
    else low = start = middle;
  }
  const array = intact(store.arrayOf(start));
  low -= start;
  high -= start;
  while (low < high) {
    const middle = low + high >> 1;
    const value = array[middle];
    if (
      typeof value === "number"
        ? value >= target
        : reaches(value, target, start + middle)
    ) high = middle;
    else low = middle + 1;
  }
  return start + low;
}

/**
 * Whether the value at `index` is at or above `target`. `NaN` and `undefined`
 * count as below it, because a sequence may start with them.
 */
function reaches(value: unknown, target: number, index: number): boolean {
  if (!isObject(value)) return value as number >= target;
  // Most values fall short, and each comparison may call a `valueOf`.
  if (value as unknown as number < target) return false;
  if (value as unknown as number >= target) return true;
  throw new TypeError(
    `Cannot compare ${show(value)} at index ${index} with ${show(target)}: ` +
      "it is neither below the target nor at or above it, so search with a predicate",
  );
}
