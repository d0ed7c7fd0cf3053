// Finds several values in a row, by the algorithm of Knuth, Morris and Pratt.
// It remembers how many of them have just matched, and never goes back. So its
// time is linear, and it does not matter where a block ends or what has been
// released.

import { indexOfValue } from "../storage/index_of.ts";
import { intact } from "../storage/slots.ts";
import type { Store, Values } from "../storage/store.ts";
import type { AnyCache } from "./interfaces.ts";

/** A shorter target skips too little to pay for its table. */
const SHORTEST_TO_SKIP = 8;
const BUCKETS = 256;

export class Matcher {
  readonly #target: readonly unknown[];
  readonly #values: Values<unknown>;
  readonly #arrays: Store<unknown> | undefined;
  /** If `k` values have matched and the next does not, `[k]` of them still do. */
  readonly #fallbacks = [0, 0];
  readonly #skips: number[] | undefined;
  /** How many values of the target end at the last value that was looked at. */
  #matched = 0;

  constructor(cache: AnyCache<unknown>, target: readonly unknown[]) {
    this.#target = target;
    this.#values = cache.store;
    this.#arrays = cache.arrays();
    for (let k = 1; k < target.length; k++) {
      this.#fallbacks.push(this.#extend(this.#fallbacks[k]!, target[k]));
    }
    if (target.length >= SHORTEST_TO_SKIP) this.#skips = skipsFor(target);
  }

  /** Works as the `look` of a `Search`. A match may have begun before `low`. */
  look(low: number, high: number, end: number): number {
    const { length } = this.#target;
    const stop = end < high ? end : high;
    let matched = this.#matched;
    // Past `end`, only a match that began below it is followed.
    while (low < stop || low < high && low - matched < end) {
      matched = this.#extend(matched, this.#values.get(low++));
      if (matched === length) return low - length;
      if (matched === 0 && low < stop) low = this.#nextCandidate(low, stop);
    }
    this.#matched = matched;
    return low - matched < end ? high : -1;
  }

  /** How many values match once `value` has followed `matched` of them. */
  #extend(matched: number, value: unknown): number {
    const target = this.#target;
    while (target[matched] !== value) {
      if (matched === 0) return 0;
      matched = this.#fallbacks[matched]!;
    }
    return matched + 1;
  }

  /** Passes quickly over indexes at which no match can start. */
  #nextCandidate(low: number, high: number): number {
    const arrays = this.#arrays;
    if (!arrays) return low;
    if (!this.#skips) return indexOfValue(arrays, this.#target[0], low, high);
    const reach = this.#target.length - 1;
    return skip(arrays, this.#skips, low + reach, high) - reach;
  }
}

/** Values that share a bucket only make a skip shorter. */
function bucketOf(value: unknown): number {
  return Number(value) & BUCKETS - 1;
}

/** For each bucket, how soon after such a value a match can end. */
function skipsFor(target: readonly unknown[]): number[] {
  const skips = new Array<number>(BUCKETS).fill(target.length);
  target.forEach((value, i) => skips[bucketOf(value)] = target.length - 1 - i);
  return skips;
}

/**
 * The next index from `last` on at which a match may end, which can be past
 * `high`. As in Horspool's algorithm, most values on the way are never read.
 */
function skip(
  store: Store<unknown>,
  skips: number[],
  last: number,
  high: number,
): number {
  while (last < high) {
    const array = intact(store.arrayOf(last));
    let slot = last & store.mask;
    const base = last - slot;
    for (const stop = store.arrayEnd(last, high) - base; slot < stop;) {
      const distance = skips[bucketOf(array[slot])]!;
      if (distance === 0) return base + slot;
      slot += distance;
    }
    last = base + slot;
  }
  return last;
}
