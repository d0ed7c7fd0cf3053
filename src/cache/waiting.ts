// The reads that wait for an asynchronous source.

import { type Entry, Heap } from "../heap.ts";
import type { Reader, ReaderTracker } from "../history/reader_tracker.ts";
import { ignore } from "../source/puller.ts";
import type { Store } from "../storage/store.ts";
import { bisectValue } from "./bisect.ts";

/** What a search returns when its answer is not among the cached values. */
export const AGAIN: unique symbol = Symbol("again");

/** A waiting read. It keeps its values in memory, even if its cursor moves on. */
export interface Waiter extends Reader {
  /** The lowest index that it needs. */
  start: number;
  /** Runs once the index that it waited for is cached, or is known never to be. */
  finish: (index: number) => unknown;
  /** The value that it must reach, if it is a `bisect` for one. */
  readonly threshold?: unknown;
  /** With `history`, its entry in the tracker. */
  entry?: Entry<Reader>;
  readonly resolve: (value: never) => void;
  readonly reject: (error: unknown) => void;
}

/** Settles a read. Returns false instead for a search that needs more values. */
export function tryToSettle(waiter: Waiter, index: number): boolean {
  try {
    const result = waiter.finish(index);
    if (result === AGAIN) return false;
    waiter.resolve(result as never);
  } catch (error) {
    waiter.reject(error);
  }
  return true;
}

/**
 * The queue of waiting reads. A new value costs time only for the reads that it
 * can serve.
 */
export class Waiting {
  readonly #store: Store<unknown>;
  readonly #tracker: ReaderTracker | undefined;
  readonly #wake: () => void;
  /** Sorted by the index that each read waits for. */
  readonly #reads = new Heap<Waiter>();
  /**
   * Searches for a value, sorted by target. A new value that is below the
   * lowest target is below them all, so only the first search needs to look at
   * it.
   */
  readonly #searches = new Heap<Waiter>();
  /** No search in `#searches` has its answer below this index. */
  #searched = 0;

  /** `wake` is called for each read that is added, to start the pulling. */
  constructor(
    store: Store<unknown>,
    tracker: ReaderTracker | undefined,
    wake: () => void,
  ) {
    this.#store = store;
    this.#tracker = tracker;
    this.#wake = wake;
  }

  hasAny(): boolean {
    return !!(this.#reads.first ?? this.#searches.first);
  }

  add(waiter: Waiter, index: number): void {
    try {
      if (this.#tracker) {
        // A search's predicate may have moved the cursor and released values, and
        // those cannot be held again.
        waiter.start = Math.max(waiter.start, this.#tracker.floor);
        waiter.entry = this.#tracker.add(waiter);
      }
      this.#reads.add(waiter, index);
      this.#wake();
    } catch (error) {
      // Only a stack overflow gets here. The caller gets that error, so the
      // read must do nothing if it is served later.
      waiter.finish = ignore;
      throw error;
    }
  }

  /**
   * Runs the reads whose values are cached, or else all of them, because no
   * more values can come.
   *
   * The reads run here and not after an `await`, because a waiting `next()`
   * must move its cursor before the next value is counted against the limit.
   */
  serve(which: "cached" | "all"): void {
    const all = which === "all";
    const store = this.#store;
    for (let entry; (entry = this.#searches.first);) {
      if (!all && !this.#isMet(entry.key)) break;
      this.#searches.delete(entry);
      this.#reads.add(entry.item, this.#searched, entry.turn);
    }
    this.#searched = store.length;
    for (let entry; (entry = this.#reads.first);) {
      const { item: waiter, key, turn } = entry;
      const { length } = store;
      if (!all && key >= length) break;
      this.#reads.delete(entry);
      if (tryToSettle(waiter, key)) {
        if (waiter.entry) this.#tracker!.delete(waiter.entry);
      } else if (!all && isSortable(waiter.threshold, store.get(length - 1))) {
        this.#searches.add(waiter, waiter.threshold as number, turn);
      } else this.#reads.add(waiter, length, turn);
    }
  }

  /** Whether a value that came since the last `serve` meets `target`. */
  #isMet(target: number): boolean {
    const low = this.#searched;
    const high = this.#store.length;
    try {
      return low < high && bisectValue(this.#store, target, low, high) < high;
    } catch {
      return true; // The search will meet the same error, and reject with it.
    }
  }
}

/**
 * Whether a search may join `#searches`. Its threshold must sort in the order in
 * which the values will reach it. That fails for a mix of strings and numbers:
 * "10" sorts before "9", but the number 9 reaches only "9".
 */
function isSortable(threshold: unknown, value: unknown): boolean {
  return threshold !== undefined &&
    (typeof threshold === "string") === (typeof value === "string");
}
