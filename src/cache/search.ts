// What `indexOf` and `bisect` share. Each is described by a `Search`. A driver
// pulls values and shows them to it: `runSearch` below for every synchronous
// cache, and the `search` method of the asynchronous one.

import { LAST_INDEX } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { abandon, isThenable } from "../source/puller.ts";
import type { AnyCache, SyncReads } from "./interfaces.ts";
import { checkReadable } from "./reads.ts";

/**
 * A kind of search. It is a constant, and the arguments of a call are passed to
 * it, because an object made for each call would slow `bisect` by a seventh.
 */
export interface Search {
  /** Whether the user may give an `end`, which the error at `limit` then advises. */
  readonly takesEnd: boolean;
  /** Checks the user's arguments, and returns the target in the form for `look`. */
  prepare(
    cache: AnyCache<unknown>,
    target: unknown,
    start: number,
    end: number,
    hold: Hold | undefined,
  ): unknown;
  /**
   * Looks at the cached values from `low` up to `high`, of which there is at
   * least one. It gives the answer, which is -1 once it knows that there is none
   * below `end`. Otherwise it gives `high`, which is then the next `low`.
   */
  look(
    cache: AnyCache<unknown>,
    target: unknown,
    low: number,
    high: number,
    end: number,
    hold: Hold | undefined,
  ): number;
  /** The value that the sequence must reach, if lower ones need no `look`. */
  threshold(target: unknown): unknown;
  /** The answer for a sequence that has ended first, at this length. */
  atEnd(length: number): number;
}

export type Predicate<T> = (value: T, index: number) => unknown;

/** Pulls until a search has its answer, and no further. */
export function runSearch(
  cache: SyncReads<unknown>,
  search: Search,
  given: unknown,
  start: number,
  end: number,
  hold: Hold | undefined,
): number {
  const { store, ruleHold } = cache;
  const target = search.prepare(cache, given, start, end, hold);
  if (start >= end) return -1;
  // Adding 0 turns -0 into 0.
  for (let low = start + 0; cache.has(low, hold, search.takesEnd);) {
    const high = store.length;
    low = search.look(cache, target, low, high, end, hold);
    if (low < high) return low;
    const threshold = search.threshold(target);
    if (threshold !== undefined) {
      cache.fill(LAST_INDEX, hold, threshold as number);
      // A rule with `history` has released the values that fell short.
      if (ruleHold) low = Math.max(low, ruleHold.oldest);
    }
  }
  return search.atEnd(store.length);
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
