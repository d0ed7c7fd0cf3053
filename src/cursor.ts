// A position in a cache, and the checks on what can be read from there.

import { type Cache, type Hold, RELEASE_STEP } from "./cache.ts";
import { checkBlock, checkIndex, invalid, isIndex, show } from "./checks.ts";
import type { Chunks } from "./chunks.ts";
import { EvictedError } from "./evicted_error.ts";

/** The indexes of a `gather`, copied so that they cannot change meanwhile. */
export interface Selection {
  readonly indexes: number[];
  readonly low: number;
  readonly high: number;
}

/** Everything that the two Reiterator classes do without pulling. */
export class Cursor<T, V, C extends Cache<T, V> = Cache<T, V>> implements Hold {
  index = 0;
  readonly cache: C;
  readonly isFork: boolean;
  readonly #chunks: Chunks<T, V>;
  /** Whether `history` is set. This test is all that the others pay for it. */
  readonly #bounded: boolean;
  #oldest = 0;
  #releaseAt = 0;
  #holding = true;

  constructor(cache: C, isFork = false) {
    this.cache = cache;
    this.isFork = isFork;
    this.#chunks = cache.chunks;
    this.#bounded = cache.holds !== undefined;
    cache.holds?.add(this);
  }

  /** A fork that gave up its hold can read only what the others still hold. */
  get oldest(): number {
    return this.#holding
      ? this.#oldest
      : Math.max(this.#oldest, this.cache.floor);
  }

  /** Whether `index` is valid, cached and not evicted: the hit path. */
  ready(index: number): boolean {
    return isIndex(index) && index < this.#chunks.length &&
      (!this.#bounded || index >= this.oldest);
  }

  /** Throws unless this cursor may read `index`. */
  check(index: number, action = "read"): void {
    checkIndex(index, action);
    this.checkKept(index, action);
  }

  checkKept(index: number, action = "read"): void {
    if (this.#bounded && index < this.oldest) {
      throw this.#evicted(index, action);
    }
  }

  #evicted(index: number, action: string): EvictedError {
    return new EvictedError(
      `Cannot ${action} index ${index}: history is ${this.cache.history}, ` +
        `so the oldest readable index is ${this.oldest}`,
    );
  }

  seek(index: number): void {
    this.check(index, "seek to");
    this.moveTo(index + 0); // Adding 0 turns -0 into 0.
  }

  moveTo(index: number): void {
    this.index = index;
    if (this.#bounded) this.trail(index);
  }

  /** Moves `oldest` up behind an index that the cursor has reached. */
  trail(index: number): void {
    const oldest = index - this.cache.history;
    if (oldest <= this.#oldest) return;
    this.#oldest = oldest;
    if (oldest < this.#releaseAt) return;
    this.#releaseAt = oldest + RELEASE_STEP;
    this.cache.release();
  }

  fork(index: number): Cursor<T, V, C> {
    this.check(index, "fork at");
    const { oldest } = this;
    const fork = new Cursor<T, V, C>(this.cache, true);
    fork.index = index + 0;
    fork.#oldest = Math.max(oldest, index - this.cache.history);
    fork.#releaseAt = fork.#oldest + RELEASE_STEP;
    return fork;
  }

  /** Gives up this fork's hold on history. */
  letGo(): void {
    if (!this.cache.holds?.delete(this)) return;
    this.#holding = false;
    this.cache.release();
  }

  recall(index: number): T | undefined {
    if (this.ready(index)) return this.#chunks.get(index);
    checkIndex(index);
    return undefined;
  }

  /** The index that `peek(offset)` reads, which may be negative. */
  offsetBy(offset: number): number {
    if (!Number.isSafeInteger(offset)) throw badOffset(offset);
    // No sequence gets this far, and it keeps the sum a valid index.
    return Math.min(this.index + offset, Number.MAX_SAFE_INTEGER);
  }

  /** Checks a range, and says whether it is worth reading. */
  checkRange(start: number, end: number): boolean {
    checkIndex(start, "start at");
    if (end !== Infinity) checkIndex(end, "end at");
    if (start >= end) return false;
    this.checkKept(start);
    return true;
  }

  /** The values at `indexes` in one pass, if every one is ready. */
  gatherReady(indexes: ArrayLike<number>): V | undefined {
    checkBlock(indexes, "indexes");
    return this.#chunks.gather(indexes, this.oldest);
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
    this.checkKept(low);
    return { indexes: copy, low, high };
  }

  /** After a fill up to `high`: the selected values. */
  gatherFilled({ indexes, low, high }: Selection): V {
    if (this.cache.found(high)) return this.#chunks.gather(indexes, low)!;
    throw new RangeError(
      `Cannot gather index ${high}: ` +
        `the sequence has only ${this.#chunks.length} values`,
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
