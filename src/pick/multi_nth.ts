import { checkIndex } from "../checks.ts";
import { DISPOSE, extendIterator } from "../protocols.ts";
import { closeQuietly, type Pulled } from "../source/puller.ts";
import * as puller from "../source/puller.ts";
import { open, type SyncPuller } from "../source/sync.ts";
import type { MultiNthOptions, Source } from "../types.ts";
import { type Plan, planPicks } from "./plan.ts";

// V8 folds a constant of this module, but loads an import at each use.
const END: typeof puller.END = puller.END;

/** Skips `gap` values, and pulls the one that follows them. */
function skip<T>(source: SyncPuller<T>, gap: number): Pulled<T> {
  while (true) {
    gap = source.jump(gap);
    const value = source.pull();
    if (value === END || gap-- === 0) return value;
  }
}

/**
 * Consumes `n + 1` values and returns the last, or `undefined` if there are
 * fewer. It leaves the source open, so an iterator can be asked again.
 *
 * Arrays, typed arrays and cached values are skipped in O(1).
 *
 * ```ts
 * import { nth } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const letters = "abcdef"[Symbol.iterator]();
 * assertEquals([nth(letters, 1), nth(letters, 1)], ["b", "d"]);
 * ```
 */
export function nth<T>(source: Source<T>, n: number): T | undefined {
  checkIndex(n, "pick");
  const value = skip(open(source), n);
  return value === END ? undefined : value;
}

/**
 * The values at `indexes`, lazily, in one pass and O(1) memory. Both may be
 * endless. It ends at the first index that the source does not have, and closes
 * both when it ends, fails or is left early.
 *
 * Arrays, typed arrays and cached values are skipped in O(1). Positions in a
 * {@linkcode Reiterator} count from its cursor, which advances.
 *
 * ```ts
 * import { multiNth } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...multiNth("abcdef", [1, 1, 4])], ["b", "b", "e"]);
 * assertEquals([...multiNth("abcdef", [4, 1], { order: "any" })], ["e", "b"]);
 * ```
 */
export function multiNth<T>(
  source: Source<T>,
  indexes: Source<number>,
  options?: MultiNthOptions,
): IteratorObject<T, undefined> {
  const picks = new Picks(open(source), planPicks<T>(indexes, options));
  return picks as Iterator<T> as IteratorObject<T, undefined>;
}

/** It acts as a generator would, in half the time. */
class Picks<T> implements Iterator<T> {
  readonly #source: SyncPuller<T>;
  readonly #plan: Plan<T>;
  #state: "waiting" | "running" | "done" = "waiting";

  static {
    extendIterator(this);
  }

  constructor(source: SyncPuller<T>, plan: Plan<T>) {
    this.#source = source;
    this.#plan = plan;
  }

  next(): IteratorResult<T> {
    const done = this.#state !== "waiting" || !this.#pick();
    if (done) this.return();
    return {
      value: done ? undefined : this.#plan.value,
      done,
    } as IteratorResult<T>;
  }

  #pick(): boolean {
    const plan = this.#plan;
    this.#state = "running";
    try {
      let found = plan.advance();
      while (found && plan.gap >= 0) {
        const value = skip(this.#source, plan.gap);
        if (value === END) found = false;
        else plan.keep(value);
      }
      this.#state = "waiting";
      return found;
    } catch (error) {
      this.#state = "done";
      this.throw(error);
    }
  }

  return(value?: unknown): IteratorResult<T> {
    this.#finish();
    try {
      this.#plan.close();
    } finally {
      this.#source.close();
    }
    return { value, done: true };
  }

  throw(error: unknown): never {
    this.#finish();
    closeQuietly(this.#plan);
    closeQuietly(this.#source);
    throw error;
  }

  #finish(): void {
    if (this.#state === "running") {
      throw new TypeError("Cannot use multiNth from inside its own inputs");
    }
    this.#state = "done";
  }

  [DISPOSE](): void {
    this.return();
  }
}
