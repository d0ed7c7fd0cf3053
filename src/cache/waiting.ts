// The reads that wait for an asynchronous source.

import { type Entry, Heap } from "../heap.ts";
import type { Holder, Holds } from "../history/holds.ts";
import type { Store } from "../storage/store.ts";
import { searchValue } from "./search.ts";

/** What a search returns when its answer is not among the cached values. */
export const AGAIN: unique symbol = Symbol();

/** A waiting read. It holds its values, even if its cursor moves on. */
export interface Waiter extends Holder {
  start: number;
  /** Runs once the index that it waited for is cached, or cannot be. */
  finish: (index: number) => unknown;
  /** What it looks for, if it is a search. */
  readonly target?: unknown;
  /** Its place among the holders, with `history`. */
  entry?: Entry<Holder>;
  readonly resolve: (value: never) => void;
  readonly reject: (error: unknown) => void;
}

/** Settles a read, unless it is a search that needs more values. */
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

/** Runs each read when its turn comes, and spends no time on the others. */
export class Waiting {
  readonly #store: Store<unknown>;
  readonly #holds: Holds | undefined;
  /** By the index that each waits for. */
  readonly #reads = new Heap<Waiter>();
  /** By target, because a value that misses the lowest misses them all. */
  readonly #searches = new Heap<Waiter>();
  /** None of `#searches` has its answer below this index. */
  #searched = 0;

  constructor(store: Store<unknown>, holds: Holds | undefined) {
    this.#store = store;
    this.#holds = holds;
  }

  /** One of the waiting reads, if there are any. */
  first(): Entry<Waiter> | undefined {
    return this.#reads.first ?? this.#searches.first;
  }

  add(waiter: Waiter, index: number): void {
    if (this.#holds) {
      // A predicate may have moved the cursor, and what is released is gone.
      waiter.start = Math.max(waiter.start, this.#holds.floor);
      waiter.entry = this.#holds.add(waiter);
    }
    this.#reads.add(waiter, index);
  }

  /**
   * Runs the reads whose values are cached, or all of them if no more values
   * can come. They run here and not after an `await`, because a waiting `next()`
   * must move its cursor before the next value is counted against the limit.
   */
  serve(all: boolean): void {
    const store = this.#store;
    for (let entry; (entry = this.#searches.first);) {
      if (!all && !this.#isMet(entry.key)) break;
      this.#searches.delete(entry);
      this.#reads.add(entry.item, this.#searched, entry.turn);
    }
    this.#searched = store.length;
    for (let entry; (entry = this.#reads.first);) {
      const waiter = entry.item;
      const { length } = store;
      if (!all && entry.key >= length) break;
      this.#reads.delete(entry);
      if (tryToSettle(waiter, entry.key)) {
        if (waiter.entry) this.#holds!.delete(waiter.entry);
      } else if (!all && isSortable(waiter.target, store.get(length - 1))) {
        this.#searches.add(waiter, waiter.target as number, entry.turn);
      } else this.#reads.add(waiter, length, entry.turn);
    }
  }

  /** Whether a value that came since the last `serve` meets `target`. */
  #isMet(target: number): boolean {
    const low = this.#searched;
    const high = this.#store.length;
    try {
      return low < high && searchValue(this.#store, target, low, high) < high;
    } catch {
      return true; // The search will meet the same error, and reject with it.
    }
  }
}

/**
 * Whether values will meet such targets in their sorted order. Numbers do not
 * meet strings in that order: "10" sorts before "9", but 9 meets only "9".
 */
function isSortable(target: unknown, value: unknown): boolean {
  return typeof target !== "function" &&
    (typeof target === "string") === (typeof value === "string");
}
