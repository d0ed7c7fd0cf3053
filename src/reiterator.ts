import { SyncCache } from "./cache/sync_cache.ts";
import { SyncLease } from "./cache/sync_lease.ts";
import { endOfRead, offsetBy } from "./checks.ts";
import { INSPECT, summary } from "./inspect.ts";
import { readOptions } from "./options.ts";
import { disposable, DISPOSE, extendIterator } from "./protocols.ts";
import { SEEKABLE } from "./source/iterator.ts";
import { open } from "./source/sync.ts";
import type {
  Block,
  Indexed,
  Options,
  Source,
  Target,
  TypedOptions,
  Untyped,
} from "./types.ts";

// In place of `#lease`: see "Code shaped for V8" in the contributing page.
const LEASE: unique symbol = Symbol("lease");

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
  /** @internal */
  declare private readonly [LEASE]: SyncLease<T>;
  #index = 0;

  static {
    extendIterator(this);
    SEEKABLE.add(this.prototype.next);
  }

  /** @internal */
  constructor(lease: SyncLease<T>, index: number);
  /** For a source of `any`, `type` decides the type of the values. */
  constructor(source: Source<Untyped>, options: TypedOptions<T, V>);
  /** Wraps any iterable or bare iterator. Pulls nothing. */
  constructor(source: Source<T>, options?: Options<T, V>);
  constructor(
    from: SyncLease<T> | Source<T>,
    rest?: number | Options<T, V>,
  ) {
    if (from instanceof SyncLease) {
      this[LEASE] = from;
      this.#index = rest as number;
    } else this[LEASE] = start(from, rest as Options<T, V>, false);
  }

  /** For blocks of `any`, `type` decides the type of the values. */
  static fromChunks<T, V>(
    blocks: Source<Block<Untyped>>,
    options: TypedOptions<T, V>,
  ): Reiterator<T, V>;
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
  ): Reiterator<T, V>;
  static fromChunks<T, V>(
    blocks: Source<unknown>,
    options?: Options<T, V>,
  ): Reiterator<T, V> {
    return new Reiterator(start<T>(blocks, options, true), 0);
  }

  /** The position of the next value. Assign it to seek, which pulls nothing. */
  get index(): number {
    return this.#index;
  }

  set index(index: number) {
    this.#index = this[LEASE].seek(index);
  }

  /** The first index that this cursor may read: 0 unless `history` is set. */
  get oldest(): number {
    return this[LEASE].oldest;
  }

  /** How many values are known so far, `prefix` and released ones included. */
  get evaluated(): number {
    return this[LEASE].store.length;
  }

  /** Whether the source has reported its end. */
  get exhausted(): boolean {
    return this[LEASE].cache.exhausted;
  }

  /** The total count, if the source is exhausted or is a (typed) array. */
  get size(): number | undefined {
    return this[LEASE].cache.size;
  }

  /** The value at the cursor, which then advances unless there is none. */
  next(): IteratorResult<T, undefined> {
    const lease = this[LEASE];
    const index = this.#index;
    let value: T | undefined;
    let done = true;
    if (index < lease.clear || lease.reach(index) === true) {
      value = lease.store.get(index);
      done = false;
      lease.index = this.#index = index + 1;
    }
    // Built in one place, so that an optimised caller need not allocate it.
    return { value, done } as IteratorResult<T, undefined>;
  }

  /**
   * A copy of the next `count` values, which the cursor then moves past. It is
   * shorter only at the end, and `Infinity` reads to there. On an error the
   * cursor stays.
   *
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = new Reiterator("abc");
   * assertEquals([letters.read(2), letters.read(2)], [["a", "b"], ["c"]]);
   * ```
   */
  read(count: number): V {
    const start = this.#index;
    const values = this[LEASE].slice<V & T[]>(start, endOfRead(start, count));
    if (values.length) this.#index = this[LEASE].seek(start + values.length);
    return values;
  }

  /** Itself: a loop goes on from the cursor. */
  [Symbol.iterator](): this {
    return this;
  }

  /** The index and value at the cursor, or `undefined` at the end. */
  get(): Indexed<T> | undefined {
    const index = this.#index;
    if (!this.has(index)) return undefined;
    return { index, value: this[LEASE].store.get(index) };
  }

  /** The value at `index + offset`, or `undefined` outside the sequence. */
  peek(offset = 0): T | undefined {
    const lease = this[LEASE];
    const index = this.#index;
    if (offset === 0 && index < lease.clear) return lease.store.get(index);
    return this.#peekNear(offset);
  }

  /** In three parts, so that V8 inlines no more than a loop uses. */
  #peekNear(offset: number): T | undefined {
    const lease = this[LEASE];
    if (Number.isInteger(offset) && lease.ready(this.#index + offset)) {
      return lease.store.get(this.#index + offset);
    }
    return this.#peekFar(offset);
  }

  #peekFar(offset: number): T | undefined {
    const index = offsetBy(this.#index, offset);
    return index < 0 ? undefined : this.at(index);
  }

  /** Seeks to index 0. */
  restart(): void {
    this.#index = this[LEASE].seek(0);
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
    return this[LEASE].fork(this, index, Reiterator<T, V>);
  }

  /**
   * Two forks at this index, which take this cursor's place: it gives up its
   * hold on history, and is closed when the last branch is.
   *
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const [fast, slow] = new Reiterator("abc", { history: 0 }).tee();
   * assertEquals([[...fast], slow.peek()], [["a", "b", "c"], "a"]);
   * ```
   */
  tee(count?: 2): [Reiterator<T, V>, Reiterator<T, V>];
  /** The same, with `count` branches. */
  tee(count?: number): Reiterator<T, V>[];
  tee(count = 2): Reiterator<T, V>[] {
    return this[LEASE].tee(count, this.#index, Reiterator<T, V>);
  }

  /** Iterates indexes and values from the cursor on, advancing it. */
  indexed(): IteratorObject<Indexed<T>, undefined> {
    return disposable(this.#indexed());
  }

  *#indexed(): Generator<Indexed<T>, undefined> {
    for (let item; (item = this.get());) {
      this.#index = this[LEASE].seek(item.index + 1);
      yield item;
    }
  }

  /** The value at `index`, or `undefined` past the end. O(1) once cached. */
  at(index: number): T | undefined {
    const lease = this[LEASE];
    if (
      (Number.isInteger(index) && lease.ready(index)) ||
      lease.reach(index) === true
    ) return lease.store.get(index);
    // A literal `undefined` here would make V8 box every float above.
    return lease.recall(index);
  }

  /** Whether there is a value at `index`, pulling as far as that. */
  has(index: number): boolean {
    return this[LEASE].reach(index);
  }

  /** The value at `index` if it is readable now. Never pulls. */
  recall(index: number): T | undefined {
    return this[LEASE].recall(index);
  }

  /**
   * A copy of a range, clamped to the sequence. By default it is all that is
   * cached, and pulls nothing; `end = Infinity` reads to the end.
   */
  slice(start: number = this.oldest, end: number = this.evaluated): V {
    return this[LEASE].slice(start, end);
  }

  /**
   * The pieces from `start` to the end of what is cached.
   *
   * @deprecated It reads like the built-in `chunks(size)`. Write
   * `chunks(start, end)`, or `drop(0).chunks(size)` for the built-in helper.
   */
  chunks(start: number): IteratorObject<Readonly<V>, undefined>;
  /**
   * The range of {@linkcode slice}, lazily, in pieces of up to 32,768 values.
   * With `type` they are views of the cache, so never write to one or transfer
   * its buffer. Without it they are copies.
   *
   * A piece that is not cached is pulled whole, or as one block.
   */
  chunks(start?: number, end?: number): IteratorObject<Readonly<V>, undefined>;
  chunks(
    start: number = this.oldest,
    end: number = this.evaluated,
  ): IteratorObject<Readonly<V>, undefined> {
    this[LEASE].checkRange(start, end);
    return disposable(this.#pieces(start, end));
  }

  *#pieces(start: number, end: number): Generator<V, undefined> {
    for (let values; (values = this[LEASE].piece<V>(start, end));) {
      start += values.length;
      yield values;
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
    return this[LEASE].gather(indexes);
  }

  /**
   * In a sequence that never goes down, the first index from `oldest` on whose
   * value is `>= target` or passes the predicate; else the total count. It is
   * O(log n) in what is cached, and then pulls up to the answer.
   *
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const words = new Reiterator(["a", "be", "sea"]);
   * assertEquals(words.bisect("b"), 1);
   * assertEquals(words.bisect((word) => word.length > 2), 2);
   * ```
   */
  bisect(target: Target<T>): number {
    return this[LEASE].bisect(target);
  }

  /**
   * Closes an unfinished source, once. Cached values stay readable, and a read
   * that needs more throws. On a fork, it only gives up the hold on history.
   */
  close(): void {
    this[LEASE].close();
  }

  /** {@linkcode close}, for `using`. */
  [DISPOSE](): void {
    this.close();
  }

  /** @internal */
  [INSPECT](): object {
    return summary("Reiterator", this);
  }
}

/** The first cursor's lease on a new cache. */
function start<T>(
  source: Source<unknown>,
  options: Options<unknown, unknown> | undefined,
  inBlocks: boolean,
): SyncLease<T> {
  const settings = readOptions(options);
  const cache = new SyncCache<T>(() => open(source), settings, inBlocks);
  return new SyncLease(cache, settings.history);
}

/** For a source of `any`, `type` decides the type of the values. */
export function reiterate<T, V>(
  source: Source<Untyped>,
  options: TypedOptions<T, V>,
): Reiterator<T, V>;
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
): Reiterator<T, V>;
export function reiterate<T, V>(
  source: Source<T>,
  options?: Options<T, V>,
): Reiterator<T, V> {
  return new Reiterator(source, options);
}
