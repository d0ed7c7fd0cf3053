// A search of the cached values in order, for every `indexOf`.

import { checkIndex, invalid, show } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { type ElementType, Family } from "../storage/element_type.ts";
import { indexOfValue } from "../storage/index_of.ts";
import type { AnyCache, SyncReads } from "./interfaces.ts";
import { checkReadable } from "./reads.ts";
import { passes, type Predicate } from "./bisect.ts";

/** The `indexOf` of a Reiterator or a Memo. */
export function indexOf(
  cache: SyncReads<unknown>,
  target: unknown,
  start: number,
  hold: Hold | undefined,
): number {
  let low = checkScan(cache, target, start, hold);
  while (cache.has(low, hold)) {
    const high = cache.store.length;
    low = scan(cache, target, low, high, hold);
    if (low < high) return low;
  }
  return -1;
}

/** Checks the arguments of `indexOf`, and returns the first index to look at. */
export function checkScan(
  cache: AnyCache<unknown>,
  target: unknown,
  start: number,
  hold: Hold | undefined,
): number {
  const { store: { type }, kind } = cache;
  if (type && typeof target !== "function" && !isOfType(target, type)) {
    throw notOfType(target, type);
  }
  if (Number.isNaN(target)) {
    throw new RangeError(
      "Cannot search for NaN: it equals nothing, so search with Number.isNaN",
    );
  }
  checkIndex(start, "start at", kind);
  checkReadable(cache, start, hold, "start at");
  return start + 0; // Adding 0 turns -0 into 0.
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

/** The first index from `low` on that matches `target`, else `high`. */
export function scan(
  cache: AnyCache<unknown>,
  target: unknown,
  low: number,
  high: number,
  hold: Hold | undefined,
): number {
  if (typeof target === "function") {
    const predicate = target as Predicate<unknown>;
    while (low < high && !passes(cache, predicate, low, hold)) low++;
    return low;
  }
  const arrays = cache.arrays();
  if (arrays) return indexOfValue(arrays, target, low, high);
  while (low < high && cache.store.get(low) !== target) low++;
  return low;
}
