import { Cursor } from "./cache/cursor.ts";
import { INSPECT, summary } from "./inspect.ts";
import { readOptions } from "./options.ts";
import { SyncCache } from "./cache/sync_cache.ts";
import type { Block, Indexed, Options, Source } from "./types.ts";

type SyncCursor<T, V> = Cursor<T, V, SyncCache<T, V>>;

/** The key of a field that is `declare`d for speed: see Cursor. */
const CURSOR = Symbol("cursor");

/**
 * The built-in iterator helpers, where the runtime has them. The helper named
 * `chunks` is hidden by {@linkcode Reiterator.chunks}.
 */
export interface Reiterator<T, V = T[]>
  extends
    Omit<IteratorObject<T, undefined>, "chunks" | typeof Symbol.iterator> {}

/**
 * An iterator with a cursor that you can move, over a cache that pulls each
 * value from its source once, and only when a read needs it.
 *
 * Leaving a loop early does not close the source: `close()` or `using` does.
 *
 * ```ts
 * import { Reiterator } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const letters = new Reiterator("abcdef");
 * assertEquals(letters.next().value, "a");
 * assertEquals(letters.peek(2), "d");
 * letters.restart();
 * assertEquals([...letters.take(2)], ["a", "b"]);
 * ```
 *
 * @typeParam T The values.
 * @typeParam V The array that bulk reads return: that of `type`, else `T[]`.
 */
export class Reiterator<T, V = T[]> {
  declare private readonly [CURSOR]: SyncCursor<T, V>;
  // Called through a field, which V8 does not inline. With the pull loop inside
  // them, `at` and `next` would be too big to inline into the caller's loop.
  // They compare its result with `true`, which spares a truthiness test.
  readonly #reach = reach;

  static {
    // Not `extends Iterator`, because Node 20 has the prototype but no global.
    const arrayIterator = Object.getPrototypeOf([].values());
    Object.setPrototypeOf(this.prototype, Object.getPrototypeOf(arrayIterator));
  }

  /** Wraps any iterable or bare iterator. Pulls nothing. */
  constructor(source: Source<T>, options?: Options<T, V>) {
    this[CURSOR] = source instanceof Cursor
      ? source
      : new Cursor(new SyncCache(source, readOptions(options)));
  }

  /**
   * The sequence of the elements of `blocks`. It pulls whole blocks, when
   * needed, and copies them, so a producer may reuse its buffer.
   *
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const blocks = [Uint8Array.of(1, 2), Uint8Array.of(3)];
   * const bytes = Reiterator.fromChunks(blocks, { type: Uint8Array });
   * assertEquals(bytes.slice(1, 3), Uint8Array.of(2, 3));
   * ```
   */
  static fromChunks<T, V = T[]>(
    blocks: Source<Block<T>>,
    options?: Options<T, V>,
  ): Reiterator<T, V> {
    return wrap(new Cursor(new SyncCache(blocks, readOptions(options), true)));
  }

  /** The position of the next value. Assign it to seek, which pulls nothing. */
  get index(): number {
    return this[CURSOR].index;
  }

  set index(index: number) {
    this[CURSOR].seek(index);
  }

  /** The first index that this cursor may read: 0 unless `history` is set. */
  get oldest(): number {
    return this[CURSOR].oldest;
  }

  /** How many values are known so far, `prefix` and released ones included. */
  get evaluated(): number {
    return this[CURSOR].chunks.length;
  }

  /** Whether the source has reported its end. */
  get exhausted(): boolean {
    return this[CURSOR].cache.exhausted;
  }

  /** The total count, if the source is exhausted or is a (typed) array. */
  get size(): number | undefined {
    return this[CURSOR].cache.size;
  }

  /** The value at the cursor, which then advances unless there is none. */
  next(): IteratorResult<T, undefined> {
    const cursor = this[CURSOR];
    const { index } = cursor;
    let value: T | undefined;
    let done = true;
    if (cursor.ready(index) || this.#reach.call(cursor, index) === true) {
      value = cursor.chunks.get(index);
      done = false;
      cursor.moveTo(index + 1);
    }
    // Built in one place, so that an optimised caller need not allocate it.
    return { value, done } as IteratorResult<T, undefined>;
  }

  /** Itself: a loop goes on from the cursor. */
  [Symbol.iterator](): this {
    return this;
  }

  /** The index and value at the cursor, or `undefined` at the end. */
  get(): Indexed<T> | undefined {
    const { index } = this[CURSOR];
    if (!this.has(index)) return undefined;
    return { index, value: this[CURSOR].chunks.get(index) };
  }

  /** The value at `index + offset`, or `undefined` outside the sequence. */
  peek(offset = 0): T | undefined {
    const index = this[CURSOR].offsetBy(offset);
    return index < 0 ? undefined : this.at(index);
  }

  /** Seeks to index 0. */
  restart(): void {
    this[CURSOR].seek(0);
  }

  /**
   * An independent cursor on the same cache, in O(1). With `history` it holds
   * values in memory until it moves on or is closed.
   *
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = new Reiterator("abc");
   * assertEquals([...letters.fork(1)], ["b", "c"]);
   * assertEquals(letters.index, 0);
   * ```
   */
  fork(index: number = this.index): Reiterator<T, V> {
    return wrap(this[CURSOR].fork(index));
  }

  /** Iterates indexes and values from the cursor on, advancing it. */
  *indexed(): IteratorObject<Indexed<T>, undefined> {
    for (let item; (item = this.get());) {
      this[CURSOR].moveTo(item.index + 1);
      yield item;
    }
  }

  /** The value at `index`, or `undefined` past the end. O(1) once cached. */
  at(index: number): T | undefined {
    const cursor = this[CURSOR];
    if (cursor.ready(index) || this.#reach.call(cursor, index) === true) {
      return cursor.chunks.get(index);
    }
    // Always `undefined`. As a call, V8 leaves it out until it has run once,
    // and until then need not box a float to return it.
    return cursor.recall(index);
  }

  /** Whether there is a value at `index`, pulling as far as that. */
  has(index: number): boolean {
    const cursor = this[CURSOR];
    return cursor.ready(index) || this.#reach.call(cursor, index);
  }

  /** The value at `index` if it is readable now. Never pulls. */
  recall(index: number): T | undefined {
    return this[CURSOR].recall(index);
  }

  /**
   * A copy of a range, clamped to the sequence. By default it is all that is
   * cached, and pulls nothing; `end = Infinity` reads to the end.
   */
  slice(start: number = this.oldest, end: number = this.evaluated): V {
    const cursor = this[CURSOR];
    if (cursor.checkRange(start, end)) {
      fill(cursor, start, end - 1);
      cursor.cache.found(end - 1);
    }
    return cursor.chunks.copy(start, end);
  }

  /**
   * The range of {@linkcode slice}, lazily, in pieces of up to 32,768 values.
   * With `type` they are views of the cache, so never write to one or transfer
   * its buffer. Without it they are copies.
   *
   * A piece that is not cached is pulled whole, or as one block.
   */
  chunks(
    start: number = this.oldest,
    end: number = this.evaluated,
  ): IteratorObject<Readonly<V>, undefined> {
    this[CURSOR].checkRange(start, end);
    return this.#pieces(start, end);
  }

  *#pieces(start: number, end: number): Generator<V, undefined> {
    const cursor = this[CURSOR];
    while (cursor.checkRange(start, end)) {
      fill(cursor, start, cursor.cache.pieceGoal(start, end));
      if (!cursor.cache.found(start)) return;
      const piece = cursor.chunks.piece(start, end);
      start += piece.length;
      yield piece;
    }
  }

  /**
   * A copy of the values at `indexes`, in that order: the fast way to do many
   * reads. An index past the end is a `RangeError`.
   *
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(new Reiterator("abc").gather([2, 0, 2]), ["c", "a", "c"]);
   * ```
   */
  gather(indexes: Block<number>): V {
    const cursor = this[CURSOR];
    const ready = cursor.gatherReady(indexes);
    if (ready) return ready;
    const selection = cursor.select(indexes);
    fill(cursor, selection.low, selection.high);
    return cursor.gatherFilled(selection);
  }

  /**
   * Closes an unfinished source, once. Cached values stay readable, and a read
   * that needs more throws. On a fork, it only gives up the hold on history.
   */
  close(): void {
    if (this[CURSOR].isFork) this[CURSOR].letGo();
    else this[CURSOR].cache.close();
  }

  /** {@linkcode close}, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [INSPECT](): object {
    return summary("Reiterator", this);
  }
}

/** The miss path: pulls up to `index`, and says whether it exists. */
function reach<T, V>(this: SyncCursor<T, V>, index: number): boolean {
  this.check(index);
  fill(this, index, index);
  return this.cache.found(index);
}

/** Pulls up to `last`, for a read that starts at `first`. */
function fill<T, V>(
  cursor: SyncCursor<T, V>,
  first: number,
  last: number,
): void {
  cursor.cache.fill(last);
  // The source may have moved this cursor while it ran.
  cursor.check(first);
}

/** A Reiterator on an existing cursor, which only this package can make. */
export function wrap<T, V>(cursor: SyncCursor<T, V>): Reiterator<T, V> {
  return new Reiterator(cursor as never);
}

/**
 * `new Reiterator(source, options)`, as a function.
 *
 * ```ts
 * import { reiterate } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(reiterate(new Set([3, 5, 8])).at(2), 8);
 * ```
 */
export function reiterate<T, V = T[]>(
  source: Source<T>,
  options?: Options<T, V>,
): Reiterator<T, V> {
  return new Reiterator(source, options);
}
