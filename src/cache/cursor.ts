// A position in a cache, and the checks on what can be read from there.

import { type Cache, type Hold, RELEASE_STEP } from "./cache.ts";
import { checkBlock, checkIndex, invalid, show } from "../checks.ts";
import type { Chunks } from "../storage/chunks.ts";
import { EvictedError } from "./errors.ts";

/** The indexes of a `gather`, copied so that they cannot change meanwhile. */
export interface Selection {
  readonly indexes: number[];
  readonly low: number;
  readonly high: number;
}

/**
 * Everything that the two Reiterator classes do without pulling.
 *
 * A `declare` field is first defined by the constructor, so V8 treats it as a
 * constant of known shape. A `#private` one starts as `undefined`, and is then
 * loaded and checked on each use, which makes `at` about 50% slower.
 */
export class Cursor<T, V, C extends Cache<T, V> = Cache<T, V>> implements Hold {
  declare readonly cache: C;
  declare readonly chunks: Chunks<T, V>;
  declare readonly isFork: boolean;
  /** -1 without `history`, which is a cheaper test than one for `Infinity`. */
  declare private readonly history: number;
  index = 0;
  #oldest = 0;
  /** `#oldest` for the hit path, or `Infinity` once the hold is given up. */
  #heldFrom = 0;
  #releaseAt = 0;

  constructor(cache: C, isFork = false) {
    this.cache = cache;
    this.chunks = cache.chunks;
    this.isFork = isFork;
    this.history = cache.holds ? cache.history : -1;
    cache.holds?.add(this);
  }

  /** A fork that gave up its hold can read only what the others still hold. */
  get oldest(): number {
    return this.#heldFrom < Infinity
      ? this.#oldest
      : Math.max(this.#oldest, this.cache.floor);
  }

  /** The hit path: true only if `index` is valid, cached and held. */
  ready(index: number): boolean {
    return Number.isInteger(index) && index >= this.#heldFrom &&
      index < this.chunks.length;
  }

  /** Throws unless this cursor may read `index`. */
  check(index: number, action?: string): void {
    if (!Number.isSafeInteger(index) || index < this.#heldFrom) {
      this.#checkSlowly(index, action);
    }
  }

  #checkSlowly(index: number, action = "read"): void {
    checkIndex(index, action);
    if (index >= this.oldest) return;
    throw new EvictedError(
      `Cannot ${action} index ${index}: history is ${this.history}, ` +
        `so the oldest readable index is ${this.oldest}`,
    );
  }

  seek(index: number): void {
    this.check(index, "seek to");
    this.moveTo(index + 0); // Adding 0 turns -0 into 0.
  }

  moveTo(index: number): void {
    this.index = index;
    if (this.history >= 0) this.trail(index);
  }

  /** With `history`, moves `oldest` up behind an index that was reached. */
  trail(index: number): void {
    const oldest = index - this.history;
    if (this.history < 0 || oldest <= this.#oldest) return;
    this.#oldest = oldest;
    if (oldest > this.#heldFrom) this.#heldFrom = oldest;
    if (oldest < this.#releaseAt) return;
    this.#releaseAt = oldest + RELEASE_STEP;
    this.cache.release();
  }

  fork(index: number): Cursor<T, V, C> {
    this.check(index, "fork at");
    const { oldest } = this;
    const fork = new Cursor<T, V, C>(this.cache, true);
    fork.#oldest = fork.#heldFrom = oldest;
    // A release looks at every cursor, and a new fork frees nothing.
    fork.#releaseAt = index + 1;
    fork.seek(index);
    return fork;
  }

  /** Gives up this fork's hold on history. */
  letGo(): void {
    if (!this.cache.holds?.delete(this)) return;
    this.#heldFrom = Infinity;
    this.cache.release();
  }

  recall(index: number): T | undefined {
    checkIndex(index);
    const isKept = index >= this.oldest && index < this.chunks.length;
    return isKept ? this.chunks.get(index) : undefined;
  }

  /** The index that `peek(offset)` reads, which may be negative. */
  offsetBy(offset: number): number {
    if (!Number.isSafeInteger(offset)) throw badOffset(offset);
    const index = this.index + offset;
    // No sequence reaches the largest index, so it stands for any beyond.
    return Number.isSafeInteger(index) ? index : 2 ** 53 - 1;
  }

  /** Checks a range, and says whether it is worth reading. */
  checkRange(start: number, end: number): boolean {
    checkIndex(start, "start at");
    if (end !== Infinity) checkIndex(end, "end at");
    if (start >= end) return false;
    this.check(start);
    return true;
  }

  /** The values at `indexes` in one pass, if every one is ready. */
  gatherReady(indexes: ArrayLike<number>): V | undefined {
    checkBlock(indexes, "indexes");
    return this.chunks.gather(indexes, this.oldest);
  }

  /** Checks every index, so that a bad one is found before any pull. */
  select(indexes: ArrayLike<number>): Selection {
    const copy = Array.from(indexes);
    let low = Infinity;
    let high = 0;
    for (const index of copy) {
      checkIndex(index);
      low = Math.min(low, index);
      high = Math.max(high, index);
    }
    this.check(low);
    return { indexes: copy, low, high };
  }

  /** After a fill up to `high`: the selected values. */
  gatherFilled({ indexes, low, high }: Selection): V {
    if (this.cache.found(high)) return this.chunks.gather(indexes, low)!;
    throw new RangeError(
      `Cannot gather index ${high}: ` +
        `the sequence has only ${this.chunks.length} values`,
    );
  }
}

function badOffset(offset: unknown): Error {
  return invalid(
    offset,
    "number",
    `Cannot peek at offset ${show(offset)}: an offset must be a safe integer`,
  );
}
