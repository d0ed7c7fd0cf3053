import { checkIndex } from "../checks.ts";
import { DISPOSE, extendIterator, setTag } from "../protocols.ts";
import { closeQuietly, type Pulled, type Puller } from "../source/puller.ts";
import * as puller from "../source/puller.ts";
import { open } from "../source/sync.ts";
import type { MultiNthOptions, Source } from "../types.ts";
import { openMemo } from "./memo_puller.ts";
import { type Plan, planPicks } from "./plan.ts";

// A local copy is faster, because V8 loads an import again at each use.
const END: typeof puller.END = puller.END;

/** Skips `gap` values, and pulls the one that follows them. */
function skip<T>(source: Puller<T>, gap: number): Pulled<T> {
  while (true) {
    gap = source.jump(gap);
    const value = source.pull();
    if (value === END || gap-- === 0) return value;
  }
}

/**
 * Gives the value at position `n` of a source, or `undefined` if the source is
 * shorter.
 *
 * It consumes `n + 1` values and leaves the source open, so a second call on
 * the same iterator counts from where the first one stopped. In an array, a
 * typed array or the cached part of a {@linkcode Reiterator} or a Memo, it
 * skips in O(1) time. On a Memo, it gives what `at(n)` would.
 *
 * @example Two calls on one iterator
 * ```ts
 * import { nth } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const letters = "abcdef"[Symbol.iterator]();
 * assertEquals(nth(letters, 1), "b");
 * assertEquals(nth(letters, 1), "d");
 * ```
 *
 * @param n The position, counted from 0.
 * @throws {RangeError} If `n` is not a non-negative integer.
 */
export function nth<T>(source: Source<T>, n: number): T | undefined {
  checkIndex(n, "pick");
  const value = skip(openMemo<T>(source) ?? open(source), n);
  return value === END ? undefined : value;
}

/**
 * Picks the values at the given positions of a source, lazily and in one pass.
 *
 * With increasing indexes it needs O(1) memory, and both the source and the
 * indexes may be endless. It ends at the first index that the source does not
 * have. When it ends, fails or is left early, it closes the source and the
 * indexes, but never a Reiterator, an AsyncReiterator or a Memo.
 *
 * In an array, a typed array or the cached part of a {@linkcode Reiterator} or
 * a Memo, it skips in O(1) time. Positions in a Reiterator count from its
 * cursor, which moves. Positions in a Memo are its indexes, however far it has
 * moved.
 *
 * @example In increasing order, and in any order
 * ```ts
 * import { multiNth } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...multiNth("abcdef", [1, 1, 4])], ["b", "b", "e"]);
 * assertEquals([...multiNth("abcdef", [4, 1], { order: "any" })], ["e", "b"]);
 * ```
 *
 * @param indexes The positions, counted from 0. They must never go down, unless
 * `order` is `"any"`.
 * @throws {RangeError} If an index is not a non-negative integer, or goes down.
 * With increasing indexes, that is thrown when the iteration reaches the index.
 */
export function multiNth<T>(
  source: Source<T>,
  indexes: Source<number>,
  options?: MultiNthOptions,
): IteratorObject<T, undefined> {
  const picks = new MultiNthIterator(
    openMemo<T>(source) ?? open(source),
    planPicks<T>(indexes, options),
  );
  return picks as Iterator<T> as IteratorObject<T, undefined>;
}

/** The iterator of `multiNth`. It behaves like a generator, in half the time. */
class MultiNthIterator<T> implements Iterator<T> {
  // Both are unset at the end, so that a finished pick keeps no cache or value.
  #source: Puller<T> | undefined;
  #plan: Plan<T> | undefined;
  #state: "waiting" | "running" | "done" = "waiting";

  static {
    setTag(this, "MultiNthIterator");
    extendIterator(this);
  }

  constructor(source: Puller<T>, plan: Plan<T>) {
    this.#source = source;
    this.#plan = plan;
  }

  next(): IteratorResult<T> {
    const done = this.#state !== "waiting" || !this.#pick();
    if (done) this.return();
    return {
      value: done ? undefined : this.#plan!.value,
      done,
    } as IteratorResult<T>;
  }

  #pick(): boolean {
    const plan = this.#plan!;
    this.#state = "running";
    try {
      let found = plan.advance();
      while (found && plan.gap >= 0) {
        const value = skip(this.#source!, plan.gap);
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
      this.#plan?.close();
    } finally {
      this.#source?.close();
    }
    this.#source = this.#plan = undefined;
    return { value, done: true };
  }

  throw(error: unknown): never {
    this.#finish();
    closeQuietly(this.#plan);
    closeQuietly(this.#source);
    this.#source = this.#plan = undefined;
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
