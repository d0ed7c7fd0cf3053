import { Branch } from "./cache/branch.ts";
import { checkRange, checkReadable } from "./cache/reads.ts";
import { SyncCache } from "./cache/sync_cache.ts";
import { checkBranches, endOfRead, offsetBy } from "./checks.ts";
import { Hold } from "./history/hold.ts";
import { INSPECT, summary } from "./inspect.ts";
import { readOptions } from "./options.ts";
import { disposable, DISPOSE, extendIterator } from "./protocols.ts";
import { SEEKABLE } from "./source/iterator.ts";
import type { Store } from "./storage/store.ts";
import type {
  Block,
  Indexed,
  OnlyAny,
  Options,
  Source,
  Target,
  TypedArrayConstructor,
  TypedOptions,
} from "./types.ts";

// V8 treats a field that is written only once as a constant. A `#private` field
// is written twice, first as `undefined`, so these two have symbols as keys.
const STORE: unique symbol = Symbol();
const HOLD: unique symbol = Symbol();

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
  readonly #cache: SyncCache<T>;
  declare private readonly [STORE]: Store<T>;
  /** Only with `history`. */
  declare private readonly [HOLD]: Hold | undefined;
  /** Unset on a fork, which never closes the source. */
  #branch: Branch | undefined;
  #index = 0;
  /** Below this index, a step needs no pull, no check and no release. */
  #end = 0;

  static {
    extendIterator(this);
    SEEKABLE.add(this.prototype.next);
  }

  /**
   * Makes a cursor at index 0 of any iterable or iterator. It pulls nothing
   * until the first read.
   */
  constructor(source: Source<T>, options: Options<T, V> & { type?: undefined });
  /**
   * Makes a cursor at index 0 of any iterable or iterator. It pulls nothing
   * until the first read. The values are typed `any`, so the `type` option
   * gives them their type.
   *
   * @ignore
   */
  constructor(source: Source<OnlyAny>, options: TypedOptions<T, V>);
  /**
   * Makes a cursor at index 0 of any iterable or iterator. It pulls nothing
   * until the first read. With the `type` option, the values are stored in that
   * typed array.
   */
  constructor(
    source: Source<T>,
    options: Options<T, V> & { type: TypedArrayConstructor<V> },
  );
  /**
   * Makes a cursor at index 0 of any iterable or iterator. It pulls nothing
   * until the first read. The options may be left out.
   */
  constructor(source: Source<T>, options?: Options<T, V>);
  /** @ignore */
  constructor(
    source: Source<T> | SyncCache<T>,
    options?: Options<T, V> | number,
  ) {
    // `cursorOn` passes a cache and an index, which no overload above shows.
    const isShared = source instanceof SyncCache;
    const { store, holds } = this.#cache = isShared
      ? source
      : new SyncCache<T>(source, readOptions(options as Options<T, V>), false);
    this[STORE] = store;
    this[HOLD] = holds && new Hold(holds, isShared ? options as number : 0);
    if (!isShared) this.#branch = new Branch();
    if (holds === undefined) this.#end = store.length;
  }

  /**
   * Makes a cursor over the elements of a series of arrays, as if they were
   * joined. Each array is copied when a read first needs it, so the producer
   * may reuse its buffer.
   */
  static fromChunks<T, V = T[]>(
    blocks: Source<Block<T>> | Source<never>,
    options: Options<T, V> & { type?: undefined },
  ): Reiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, as if they were
   * joined. Each array is copied when a read first needs it, so the producer
   * may reuse its buffer. The values are typed `any`, so the `type` option
   * gives them their type.
   *
   * @ignore
   */
  static fromChunks<T, V = T[]>(
    blocks: Source<Block<OnlyAny>>,
    options: TypedOptions<T, V>,
  ): Reiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, as if they were
   * joined. Each array is copied when a read first needs it, so the producer
   * may reuse its buffer. With the `type` option, the values are stored in that
   * typed array.
   *
   * @example Read across the border of two blocks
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
    options: Options<T, V> & { type: TypedArrayConstructor<V> },
  ): Reiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, as if they were
   * joined. Each array is copied when a read first needs it, so the producer
   * may reuse its buffer. The options may be left out.
   */
  static fromChunks<T, V = T[]>(
    blocks: Source<Block<T>>,
    options?: Options<T, V>,
  ): Reiterator<T, V>;
  static fromChunks<T, V>(
    blocks: Source<unknown>,
    options?: Options<T, V>,
  ): Reiterator<T, V> {
    const cursor = cursorOn<T, V>(
      new SyncCache(blocks, readOptions(options), true),
    );
    cursor.#branch = new Branch();
    return cursor;
  }

  /** The position of the next value. Assign it to seek, which pulls nothing. */
  get index(): number {
    return this.#index;
  }

  set index(index: number) {
    checkReadable(index, this[HOLD], "seek to");
    this[HOLD]?.seek(index);
    this.#index = index + 0; // Adding 0 turns -0 into 0.
  }

  /** The first index that this cursor may read: 0 unless `history` is set. */
  get oldest(): number {
    return this[HOLD]?.oldest ?? 0;
  }

  /** How many values are known so far, `prefix` and released ones included. */
  get evaluated(): number {
    return this[STORE].length;
  }

  /** Whether the source has reported its end. */
  get exhausted(): boolean {
    return this.#cache.exhausted();
  }

  /** The total count, if the source is exhausted or is a (typed) array. */
  get size(): number | undefined {
    return this.#cache.size();
  }

  /** The value at the cursor, which then advances unless there is none. */
  next(): IteratorResult<T, undefined> {
    const index = this.#index;
    let value: T | undefined;
    let done = true;
    if (index < this.#end || this.#fillNext()) {
      value = this[STORE].get(index);
      done = false;
      const hold = this[HOLD];
      if (hold !== undefined) hold.index = index + 1;
      this.#index = index + 1;
    } else value = this.#cache.endOrThrow(index, this[HOLD]);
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
    const end = endOfRead(start, count);
    const values = this.#cache.slice<V & T[]>(start, end, this[HOLD]);
    if (values.length) this.index = start + values.length;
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
    return { index, value: this[STORE].get(index) };
  }

  /** The value at `index + offset`, or `undefined` outside the sequence. */
  peek(offset = 0): T | undefined {
    const index = this.#index;
    if (offset !== 0) return this.#peekAt(offset);
    return index < this.#end || this.#fillNext()
      ? this[STORE].get(index)
      : this.#cache.endOrThrow(index, this[HOLD]);
  }

  #fillNext(): boolean {
    return (this.#end = this.#cache.fill(this.#index, this[HOLD])) >= 0;
  }

  #peekAt(offset: number): T | undefined {
    const index = offsetBy(this.#index, offset);
    return index < 0 ? this.#nothing() : this.at(index);
  }

  /** A literal `undefined` would make V8 box each float that `peek` returns. */
  #nothing(): undefined {}

  /** Seeks to index 0. */
  restart(): void {
    this.index = 0;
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
    const fork = this.#spawn(index);
    // Not sooner, because a lone cursor that is dropped takes its cache with it.
    this[HOLD]?.watch(this);
    return fork;
  }

  #spawn(index: number, trunk?: Branch): Reiterator<T, V> {
    checkReadable(index, this[HOLD], "fork at");
    const fork = cursorOn<T, V>(this.#cache, this.oldest);
    fork[HOLD]?.watch(fork);
    fork.#branch = trunk && new Branch(trunk);
    fork.index = index;
    return fork;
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
    checkBranches(count);
    const branches = Array.from(
      { length: count },
      () => this.#spawn(this.#index, this.#branch),
    );
    this.#letGo();
    return branches;
  }

  /** Iterates indexes and values from the cursor on, advancing it. */
  indexed(): IteratorObject<Indexed<T>, undefined> {
    return disposable(this.#indexed());
  }

  *#indexed(): Generator<Indexed<T>, undefined> {
    for (let item; (item = this.get());) {
      this.index = item.index + 1;
      yield item;
    }
  }

  /** The value at `index`, or `undefined` past the end. O(1) once cached. */
  at(index: number): T | undefined {
    const store = this[STORE];
    const hold = this[HOLD];
    if (
      (Number.isInteger(index) && index < store.length &&
        index >= (hold === undefined ? 0 : hold.oldest)) ||
      this.#cache.fill(index, hold) >= 0
    ) return store.get(index);
    return this.#cache.endOrThrow(index, hold);
  }

  /** Whether there is a value at `index`, pulling as far as that. */
  has(index: number): boolean {
    return this.#cache.has(index, this[HOLD]);
  }

  /** The value at `index` if it is readable now. Never pulls. */
  recall(index: number): T | undefined {
    return this.#cache.recall(index, this[HOLD]);
  }

  /**
   * A copy of a range, clamped to the sequence. By default it is all that is
   * cached, and pulls nothing; `end = Infinity` reads to the end.
   */
  slice(start: number = this.oldest, end: number = this.evaluated): V {
    return this.#cache.slice(start, end, this[HOLD]);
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
    checkRange(start, end, this[HOLD]);
    return disposable(this.#pieces(start, end));
  }

  *#pieces(start: number, end: number): Generator<V, undefined> {
    while (true) {
      const values = this.#cache.piece(start, end, this[HOLD]);
      if (!values) return;
      start += values.length;
      yield values as V;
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
    return this.#cache.gather(indexes, this[HOLD]);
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
    return this.#cache.bisect(target, this[HOLD]);
  }

  /**
   * Closes an unfinished source, once. Cached values stay readable, and a read
   * that needs more throws. On a fork, it only gives up the hold on history.
   */
  close(): void {
    if (!this.#branch?.isFirst) this.#letGo();
    if (this.#branch?.close()) this.#cache.close();
  }

  #letGo(): void {
    this[HOLD]?.letGo();
    this.#end = 0;
  }

  /** Calls `close()` at the end of a `using` block. */
  [Symbol.dispose](): void;
  /** @ignore */
  [DISPOSE](): void {
    this.close();
  }

  /** @ignore */
  private [INSPECT](): object {
    return summary("Reiterator", this);
  }
}

// Adds the types of the built-in iterator helpers, such as `map`, to the class.
// The third star hides the tag from editors, while `deno doc` still obeys it.
/*** @ignore */
export interface Reiterator<T, V = T[]>
  extends
    Omit<IteratorObject<T, undefined>, "chunks" | typeof Symbol.iterator> {}

/** One more cursor on a cache, which may read from `oldest` on. */
export function cursorOn<T, V>(
  cache: SyncCache<T>,
  oldest = 0,
): Reiterator<T, V> {
  return new Reiterator(cache as never, oldest as never);
}

/**
 * Makes a {@linkcode Reiterator} over any iterable or iterator, as `new
 * Reiterator(source, options)` does.
 *
 * @example Look ahead in a Set
 * ```ts
 * import { reiterate } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const numbers = reiterate(new Set([3, 5, 8]), { history: 0 });
 * assertEquals(numbers.peek(2), 8);
 * ```
 */
export function reiterate<T, V = T[]>(
  source: Source<T> | Source<never>,
  options: Options<T, V> & { type?: undefined },
): Reiterator<T, V>;
/**
 * Makes a {@linkcode Reiterator} over any iterable or iterator, as `new
 * Reiterator(source, options)` does. The values are typed `any`, so the `type`
 * option gives them their type.
 *
 * @ignore
 */
export function reiterate<T, V = T[]>(
  source: Source<OnlyAny>,
  options: TypedOptions<T, V>,
): Reiterator<T, V>;
/**
 * Makes a {@linkcode Reiterator} over any iterable or iterator, as `new
 * Reiterator(source, options)` does. With the `type` option, the values are
 * stored in that typed array.
 */
export function reiterate<T, V = T[]>(
  source: Source<T>,
  options: Options<T, V> & { type: TypedArrayConstructor<V> },
): Reiterator<T, V>;
/**
 * Makes a {@linkcode Reiterator} over any iterable or iterator, as `new
 * Reiterator(source, options)` does. The options may be left out.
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
