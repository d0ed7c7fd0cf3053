// Finds a value in a store, one array at a time.

import type { Slots } from "./element_type.ts";
import { intact } from "./slots.ts";
import type { Store } from "./store.ts";

/**
 * An array's own `indexOf` is quick, but cannot stop before the end of the array.
 * So it is used only if the slots past the range are at most this many times the
 * range. Otherwise each new value could cost a search of a whole chunk.
 */
const MOST_OVERRUN = 8;

/** The first index from `low` on whose value is `target`, else `high`. */
export function find(
  store: Store<unknown>,
  target: unknown,
  low: number,
  high: number,
): number {
  while (low < high) {
    const count = store.arrayEnd(low, high) - low;
    const from = low & store.mask;
    const slot = findIn(intact(store.arrayOf(low)), target, from, from + count);
    // A slot past the range is spare or released, so a match there is false.
    if (slot >= 0 && slot < from + count) return low + (slot - from);
    low += count;
  }
  return high;
}

/** Like the array's `indexOf`, but it may stop at `to`. */
function findIn(
  array: Slots,
  target: unknown,
  from: number,
  to: number,
): number {
  if (array.length - to <= MOST_OVERRUN * (to - from)) {
    return array.indexOf(target, from);
  }
  while (from < to && array[from] !== target) from++;
  return from;
}
