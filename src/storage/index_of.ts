// Finds a value in a store, one array at a time.

import { Family } from "./element_type.ts";
import { intact } from "./slots.ts";
import type { Store } from "./store.ts";

/**
 * An array's own `indexOf` is quick, but cannot stop before the end of the array.
 * So it is used only if the slots past the range are at most this many times the
 * range. Otherwise each new value could cost a search of a whole chunk.
 */
const MOST_OVERRUN = 8;

/** The first index from `low` on whose value is `target`, else `high`. */
export function indexOfValue(
  store: Store<unknown>,
  target: unknown,
  low: number,
  high: number,
): number {
  const { type } = store;
  // The `indexOf` of a Float16Array finds no negative number on Node 26.
  const isSound = !(type?.bytes === 2 && type.family === Family.Float);
  while (low < high) {
    const array = intact(store.arrayOf(low));
    const from = low & store.mask;
    const count = Math.min(array.length - from, high - low);
    let slot = from;
    if (isSound && array.length - from - count <= MOST_OVERRUN * count) {
      slot = array.indexOf(target, from);
    } else while (slot < from + count && array[slot] !== target) slot++;
    // A slot past the range is spare or released, so a match there is false. So
    // is one where JavaScriptCore has wrapped the target, as it does 2n ** 64n.
    const isInRange = slot >= 0 && slot < from + count;
    if (isInRange && array[slot] === target) return low + (slot - from);
    low += count;
  }
  return high;
}
