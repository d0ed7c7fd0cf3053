// Binary search of the cached values, for every `bisect`.

import { invalid, LAST_INDEX, show } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { abandon, isObject, isThenable } from "../source/puller.ts";
import { intact } from "../storage/slots.ts";
import type { Store } from "../storage/store.ts";
import type { Target } from "../types.ts";
import type { AnyCache, SyncReads } from "./interfaces.ts";
import { checkReadable } from "./reads.ts";

export type Predicate<T> = (value: T, index: number) => unknown;

/** The `bisect` of a Reiterator or a Memo. */
export function bisect<T>(
  cache: SyncReads<T>,
  target: Target<T>,
  hold: Hold | undefined,
): number {
  checkTarget(target);
  const { store, ruleHold } = cache;
  for (let low = hold?.oldest ?? 0; cache.has(low, hold);) {
    const high = store.length;
    low = search(cache, target, low, high, hold);
    if (low < high) return low;
    if (typeof target !== "function") {
      cache.fill(LAST_INDEX, hold, target as number);
      // A rule with `history` has released the values that fell short.
      if (ruleHold) low = Math.max(low, ruleHold.oldest);
    }
  }
  return store.length;
}

export function checkTarget(target: unknown): void {
  const type = typeof target;
  if (type === "function" || type === "string" || type === "bigint") return;
  if (type === "number" && !Number.isNaN(target)) return;
  throw invalid(
    target,
    "number",
    `Cannot use ${show(target)} as a target: ` +
      "expected a number, a bigint, a string or a predicate",
  );
}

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

/** The first index from `low` on that meets `target`, else `high`. */
export function search<T>(
  cache: AnyCache<T>,
  target: Target<T>,
  low: number,
  high: number,
  hold: Hold | undefined,
): number {
  if (typeof target !== "function") {
    const sought = target as number;
    const arrays = cache.arrays();
    if (arrays) return bisectValue(arrays, sought, low, high);
    target = reaching(sought);
  }
  while (low < high) {
    const middle = low + (high - low >>> 1);
    if (passes(cache, target, middle, hold)) high = middle;
    else low = middle + 1;
  }
  return high;
}

/** The predicate that finds what the value `target` does. */
function reaching(target: number): Predicate<unknown> {
  return (value, index) => reaches(value, target, index);
}

/** Whether the cached value at `index` passes a user's predicate. */
export function passes<T>(
  cache: AnyCache<T>,
  predicate: Predicate<T>,
  index: number,
  hold: Hold | undefined,
): boolean {
  const { store, tracker } = cache;
  // An earlier call of the predicate may have moved the cursor.
  if (tracker && index < tracker.floor) checkReadable(cache, index, hold);
  const answer = predicate(store.get(index), index);
  if (!isThenable(answer)) return !!answer;
  abandon(answer);
  throw new TypeError(
    "Cannot use a promise from a predicate: expected true or false",
  );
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
    const half = high - start + mask >>> 1;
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
