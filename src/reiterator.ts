import { BISECT } from "./cache/bisect.ts";
import { INDEX_OF } from "./cache/index_of.ts";
import type { SyncReads } from "./cache/interfaces.ts";
import { readOptions } from "./cache/options.ts";
import { checkNotSize, checkRange, checkReadable } from "./cache/reads.ts";
import { runSearch } from "./cache/search.ts";
import { SyncCache } from "./cache/sync_cache.ts";
import { checkIndex, endOfRead, LAST_INDEX, offsetBy } from "./checks.ts";
import { CursorMark, type Mark } from "./cursor/mark.ts";
import { Seat } from "./cursor/seat.ts";
import * as seats from "./cursor/seat.ts";
import { steps } from "./cursor/steps.ts";
import type { Hold } from "./history/hold.ts";
import { printAsSummary } from "./inspect.ts";
import { DISPOSE, extendIterator, setTag } from "./protocols.ts";
import { SEEKABLE } from "./source/iterator.ts";
import { indexOfValue } from "./storage/index_of.ts";
import type { Values } from "./storage/store.ts";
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

// A local copy is faster, because V8 loads an import again at each use.
const NO_SOURCE = seats.NO_SOURCE;

/**
 * An iterator with a cursor that you can move, so that you can look back, look
 * ahead and jump around in any sequence.
 *
 * It pulls each value from its source once, when a read first needs it, and
 * keeps it in a cache. If the source throws, the earlier values stay readable,
 * and every read that needs a later one throws the same error, until you call
 * `retry`.
 *
 * - The cache holds 100,000,000 values at most, unless you raise `limit`. A
 *   read that needs more throws a `RangeError`. To walk an endless source in
 *   constant memory, set `history`.
 * - Objects are cached by reference, and a generator's return value is dropped.
 * - Leaving a loop early does not close the source. `close()` or `using` does.
 * - It has the built-in iterator helpers, such as `map` and `take`, where the
 *   runtime has them. Its own `chunks` replaces the helper of that name.
 * - After Ctrl-C has interrupted a source in a REPL, its cache can pull no more. Make
 *   a new one with the cached values as its `prefix`, and for a recurrence with
 *   `history`, their first index as `oldest`.
 *
 * @example Look ahead, then go back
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
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export class Reiterator<T, V = T[]> {
  readonly #seat: Seat<SyncReads<T>>;
  // These three are copied from the seat, because every read needs them.
  readonly #cache: SyncReads<T>;
  readonly #store: Values<T>;
  readonly #hold: Hold | undefined;
  #index = 0;
  /**
   * Below this index, a step can read the store directly: the value is cached,
   * the cursor may read it, and no older values are due to be released. It is
   * the only test in a hit, because V8 inlines about 900 bytes into one caller,
   * and a lexer makes five such calls. Remembering the current array too would
   * speed a lexer, but slow a stream by as much.
   */
  #end = 0;

  static {
    setTag(this, "Reiterator");
    printAsSummary(this, (cursor, index) => cursor.#cache.isInMemory(index));
    extendIterator(this);
    SEEKABLE.add(this.prototype.next);
  }

  // types.ts explains why each way to make a cursor has four overloads.

  /** Makes a cursor at index 0 of any iterable or iterator. */
  constructor(source: Source<T>, options: Options<T, V> & { type?: undefined });
  /**
   * Makes a cursor at index 0 of a source of `any`. `type` gives the values
   * their type.
   *
   * @ignore
   */
  constructor(source: Source<OnlyAny>, options: TypedOptions<T, V>);
  /**
   * Makes a cursor that stores the values of its source in the typed array that
   * `type` names.
   */
  constructor(
    source: Source<T>,
    options: Options<T, V> & { type: TypedArrayConstructor<V> },
  );
  /**
   * Makes a cursor at index 0 of any iterable or iterator. It pulls nothing
   * until the first read.
   *
   * @throws {TypeError} If `source` is asynchronous or cannot be iterated, or
   * if an option is unknown or of the wrong type.
   * @throws {RangeError} If an option is out of range.
   */
  constructor(source: Source<T>, options?: Options<T, V>);
  /** @ignore */
  constructor(source: Source<T>, options?: Options<T, V> | Seat<SyncReads<T>>) {
    const { cache, hold } = this.#seat = source === NO_SOURCE
      ? options as Seat<SyncReads<T>>
      : Seat.first(new SyncCache<T>("values", source, readOptions(options)));
    this.#cache = cache;
    this.#store = cache.store;
    this.#hold = hold;
    if (hold === undefined) this.#end = cache.store.length;
    // This tells V8 that the result is an object. With the test above, which it
    // can settle as it compiles, a loop over a Memo then allocates no cursor.
    return this;
  }

  /** Makes a cursor over the elements of a series of arrays, as if joined. */
  static fromChunks<T, V = T[]>(
    blocks: Source<Block<T>> | Source<never>,
    options: Options<T, V> & { type?: undefined },
  ): Reiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays of `any`. `type`
   * gives the values their type.
   *
   * @ignore
   */
  static fromChunks<T, V = T[]>(
    blocks: Source<Block<OnlyAny>>,
    options: TypedOptions<T, V>,
  ): Reiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, and stores them in
   * the typed array that `type` names.
   */
  static fromChunks<T, V = T[]>(
    blocks: Source<Block<T>>,
    options: Options<T, V> & { type: TypedArrayConstructor<V> },
  ): Reiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, as if they were
   * joined. Each array is copied when a read first needs it, so the producer
   * may reuse its buffer.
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
   *
   * @param blocks A source of arrays or typed arrays. Anything else that it
   * gives is a `TypeError` for the read that gets there.
   */
  static fromChunks<T, V = T[]>(
    blocks: Source<Block<T>>,
    options?: Options<T, V>,
  ): Reiterator<T, V>;
  /** @ignore */
  static fromChunks<T, V>(
    blocks: Source<unknown>,
    options?: Options<T, V>,
  ): Reiterator<T, V> {
    const cache = new SyncCache<T>("blocks", blocks, readOptions(options));
    return cursorOn(Seat.first(cache));
  }

  /**
   * The position of the cursor, which you can read or assign. It is the index
   * of the value that `next()` will give.
   */
  get index(): number {
    return this.#index;
  }

  /**
   * Assigning the cursor's `index` moves the cursor there, and pulls nothing.
   *
   * @throws {RangeError} If `index` is not a non-negative integer.
   * @throws {EvictedError} If `index` is below `oldest`.
   */
  set index(index: number) {
    checkReadable(this.#cache, index, this.#hold, "seek to");
    this.#hold?.seek(index);
    this.#index = index + 0; // Adding 0 turns -0 into 0.
  }

  /**
   * The first index that this cursor may read. With the `history` option, it is
   * that far behind the furthest index that the cursor has reached, or behind
   * its lowest open mark. Otherwise it is 0.
   */
  get oldest(): number {
    return this.#hold?.oldest ?? 0;
  }

  /**
   * How many values are known so far. It counts those of `prefix`, and those
   * that `history` has since released.
   */
  get evaluated(): number {
    return this.#store.length;
  }

  /** Whether the source has reported its end. */
  get exhausted(): boolean {
    return this.#cache.exhausted();
  }

  /**
   * The total number of values, or `undefined` if that is not known yet. It is
   * known once the source is exhausted. If the source is an array or a typed
   * array, it is known from the start, except with `fromChunks`. It is also
   * known from the start for a rule with the `size` option.
   */
  get size(): number | undefined {
    return this.#cache.size();
  }

  /**
   * Gives the value at the cursor, and moves the cursor past it. At the end of
   * the sequence, the cursor stays where it is.
   */
  next(): IteratorResult<T, undefined> {
    const index = this.#index;
    let value: T | undefined;
    let done = true;
    if (index < this.#end || this.#fillNext()) {
      value = this.#store.get(index);
      done = false;
      if (this.#hold !== undefined) this.#hold.step(index + 1);
      this.#index = index + 1;
    } else value = this.#cache.endOrThrow(index, this.#hold);
    // With only one result object in the function, V8 can avoid allocating it.
    return { value, done } as IteratorResult<T, undefined>;
  }

  /**
   * Gives a copy of the next `count` values, and moves the cursor past them.
   * The copy is shorter only if the sequence ends first. If the read fails, the
   * cursor stays where it is.
   *
   * @example Read in pairs
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = new Reiterator("abc");
   * assertEquals(letters.read(2), ["a", "b"]);
   * assertEquals(letters.read(2), ["c"]);
   * ```
   *
   * @param count How many values to read. `Infinity` reads to the end.
   * @throws {RangeError} If `count` is negative or a fraction, or needs more
   * values than `limit` allows.
   */
  read(count: number): V {
    const start = this.#index;
    const end = endOfRead(start, count);
    const values = this.#cache.slice<V & T[]>(start, end, this.#hold);
    if (values.length) this.index = start + values.length;
    return values;
  }

  /** Returns this cursor, so a loop goes on from its current position. */
  [Symbol.iterator](): this {
    return this;
  }

  /**
   * The index and the value at the cursor, or `undefined` at the end. The
   * cursor does not move.
   */
  get(): Indexed<T> | undefined {
    const index = this.#index;
    if (!this.has(index)) return undefined;
    return { index, value: this.#store.get(index) };
  }

  /**
   * The value at `index + offset`, or `undefined` if that is before the start
   * or past the end. The cursor does not move.
   *
   * @example Look both ways
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = new Reiterator("abc");
   * letters.next();
   * assertEquals(letters.peek(-1), "a");
   * assertEquals(letters.peek(), "b");
   * assertEquals(letters.peek(1), "c");
   * ```
   *
   * @param offset The distance from the cursor. 0 is the value that `next()`
   * will give, and -1 is the one before it.
   * @throws {RangeError} If `offset` is not an integer.
   * @throws {EvictedError} If `history` has released that value.
   */
  peek(offset = 0): T | undefined {
    const index = this.#index;
    if (offset !== 0) return this.#peekAt(offset);
    return index < this.#end || this.#fillNext()
      ? this.#store.get(index)
      : this.#cache.endOrThrow(index, this.#hold);
  }

  #fillNext(): boolean {
    return (this.#end = this.#cache.fill(this.#index, this.#hold)) >= 0;
  }

  #peekAt(offset: number): T | undefined {
    const index = offsetBy(this.#index, offset);
    const store = this.#store;
    const hold = this.#hold;
    // This repeats the hit of `at`, because calling that slows a moving window.
    if (
      index < store.length && index >= (hold === undefined ? 0 : hold.oldest)
    ) {
      return store.get(index);
    }
    if (index < 0) return undefined;
    if (index <= LAST_INDEX) return this.at(index);
    // No value has such an index, so the sequence must have ended before it.
    if (this.has(LAST_INDEX)) checkIndex(index);
    return undefined;
  }

  /**
   * Moves the cursor back to index 0.
   *
   * @throws {EvictedError} If `history` has released the first value.
   */
  restart(): void {
    this.index = 0;
  }

  /**
   * Marks the cursor's place, so that it can come back from any distance. While
   * the mark is open, `history` counts back from it, wherever the cursor goes.
   *
   * Marks may overlap, and close in any order. When one closes, `history` counts
   * back from the next, or from the cursor if that is lower. Close every mark,
   * or the cache grows until it reaches `limit`.
   *
   * `oldest` never goes down, and never passes the cursor, even when that has
   * gone back below a mark. A mark belongs to one cursor: a fork does not
   * inherit it, and it keeps nothing once its cursor is a closed fork or has
   * been split by `tee`.
   *
   * Without `history`, all values are kept anyway. On a cursor of a recurrence,
   * a mark keeps nothing, because the rule alone decides what is kept. To
   * rewind there, add `checkpoint`, or wrap the Memo in a Reiterator with its
   * own `history`.
   *
   * @example Try a long way ahead, then go back
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = new Reiterator("abcdef", { history: 0 });
   * letters.next();
   * using mark = letters.mark();
   * assertEquals([...letters].join(""), "bcdef");
   * letters.index = mark.index;
   * assertEquals(letters.peek(), "b");
   * ```
   */
  mark(): Mark {
    const close = this.#cache.addMark(this.#index, this.#hold);
    return new CursorMark(
      this.#index,
      close && (() => {
        close();
        this.#end = 0; // Older values may now be due to be released.
      }),
    );
  }

  /**
   * Makes another cursor on the same cache, in O(1) time. The two move
   * independently.
   *
   * With `history`, a fork keeps the values that it may still read in memory,
   * so close it when you are done with it.
   *
   * @example Read ahead without moving
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = new Reiterator("abc");
   * assertEquals([...letters.fork(1)], ["b", "c"]);
   * assertEquals(letters.index, 0);
   * ```
   *
   * @param [index=this.index] Where the new cursor starts.
   * @throws {EvictedError} If `index` is below `oldest`.
   */
  fork(index: number = this.index): Reiterator<T, V> {
    return this.#seat.fork(this, index, cursorOn<T, V>);
  }

  /**
   * Splits this cursor into two cursors, called branches, that take its place.
   * Closing the last branch closes this cursor.
   */
  tee(count?: 2): [Reiterator<T, V>, Reiterator<T, V>];
  /**
   * Splits this cursor into `count` cursors, called branches, that start at its
   * index and take its place. This cursor no longer keeps values in memory, and
   * it is closed when the last branch is closed. If it is the first cursor, and
   * not a fork or a branch, closing it yourself still closes the source.
   *
   * @example A fast and a slow reader
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const [fast, slow] = new Reiterator("abc", { history: 0 }).tee();
   * assertEquals([...fast], ["a", "b", "c"]);
   * assertEquals(slow.peek(), "a");
   * ```
   *
   * @throws {RangeError} If `count` is not an integer from 1 to 1,000,000.
   */
  tee(count?: number): Reiterator<T, V>[];
  /** @ignore */
  tee(count = 2): Reiterator<T, V>[] {
    this.#end = 0;
    return this.#seat.tee(count, this.#index, cursorOn<T, V>);
  }

  /**
   * Iterates over `{ index, value }` pairs from the cursor on, and moves the
   * cursor as it goes.
   */
  indexed(): IteratorObject<Indexed<T>, undefined> {
    return steps(() => {
      const item = this.get();
      if (item) this.index = item.index + 1;
      return item;
    });
  }

  /**
   * The value at `index`, or `undefined` past the end. It pulls as far as
   * `index`, and takes O(1) time once that is cached. The cursor does not move.
   *
   * @throws {RangeError} If `index` is not a non-negative integer, or is
   * further than `limit` allows.
   * @throws {EvictedError} If `index` is below `oldest`.
   */
  at(index: number): T | undefined {
    const store = this.#store;
    const hold = this.#hold;
    if (
      (Number.isInteger(index) && index < store.length &&
        index >= (hold === undefined ? 0 : hold.oldest)) ||
      this.#cache.fill(index, hold) >= 0
    ) return store.get(index);
    return this.#cache.endOrThrow(index, hold);
  }

  /**
   * Whether there is a value at `index`. It pulls as far as `index` to find
   * out.
   *
   * @throws {RangeError} If `index` is not a non-negative integer, or is
   * further than `limit` allows.
   * @throws {EvictedError} If `index` is below `oldest`.
   */
  has(index: number): boolean {
    return this.#cache.has(index, this.#hold);
  }

  /**
   * The value at `index` if it is cached and not below `oldest`, or else
   * `undefined`. It never pulls.
   *
   * @throws {RangeError} If `index` is not a non-negative integer.
   */
  recall(index: number): T | undefined {
    return this.#cache.recall(index, this.#hold);
  }

  /**
   * A copy of the values from `start` up to `end`. It is shorter if the
   * sequence ends first. With no arguments, it is all that is cached.
   *
   * Without `type`, the copy is a plain array. Engines are slow to make one of
   * over about 3 × 10^7 values, and cannot make one of over 2^27.
   *
   * @example What is cached, and all of it
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = new Reiterator("abcd");
   * letters.at(1);
   * assertEquals(letters.slice(), ["a", "b"]);
   * assertEquals(letters.slice(1, Infinity), ["b", "c", "d"]);
   * ```
   *
   * @param [start=this.oldest] The first index.
   * @param [end=this.evaluated] The index after the last. The default pulls
   * nothing, and `Infinity` reads to the end of the source.
   * @throws {RangeError} If a bound is not a non-negative integer, or the range
   * needs more values than `limit` allows.
   * @throws {EvictedError} If `start` is below `oldest`.
   */
  slice(start: number = this.oldest, end: number = this.evaluated): V {
    return this.#cache.slice(start, end, this.#hold);
  }

  /**
   * Iterates lazily over the values from `start` up to `end`, in read-only
   * pieces of up to 32,768 values. With no arguments, it gives all that is cached.
   *
   * With the `type` option, a piece may be a view of the cache, so never write
   * to it or transfer its buffer, as the `enqueue` of a byte stream does.
   * Without `type`, each piece is a copy. The cache never changes a piece.
   *
   * If none of a piece is cached, the whole piece is pulled. On a cursor from
   * `fromChunks`, only the next block is. Rely on no length of piece. The values
   * before an error are handed out before it is thrown.
   *
   * @example Add up a typed sequence
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const numbers = new Reiterator([1, 2, 3], { type: Float64Array });
   * let total = 0;
   * for (const piece of numbers.chunks(0, Infinity)) {
   *   for (const number of piece) total += number;
   * }
   * assertEquals(total, 6);
   * ```
   *
   * @param range The first index and the one after the last, with `undefined` for
   * `oldest` or `evaluated`. An `end` of `Infinity` reads to the end of the source.
   * @throws {TypeError} If it is given one argument, which could be meant as the
   * size of a piece.
   * @throws {RangeError} If a bound is not a non-negative integer, or the range
   * needs more values than `limit` allows.
   * @throws {EvictedError} If `start` is below `oldest`.
   */
  chunks(
    ...range: [] | [start: number | undefined, end: number | undefined]
  ): IteratorObject<Readonly<V>, undefined> {
    checkNotSize(range);
    let [start = this.oldest, end = this.evaluated] = range;
    checkRange(this.#cache, this.#hold, start, end);
    return steps(() => {
      if (start >= end) return undefined;
      const values = this.#cache.piece(start, end, this.#hold);
      if (values) start += values.length;
      return values as V | undefined;
    });
  }

  /**
   * A copy of the values at `indexes`, in that order. It is faster than calling
   * `at` for each index.
   *
   * @example Any order, with repeats
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(new Reiterator("abc").gather([2, 0, 2]), ["c", "a", "c"]);
   * ```
   *
   * @throws {RangeError} If an index is past the end, or is not a non-negative
   * integer.
   * @throws {EvictedError} If an index is below `oldest`.
   */
  gather(indexes: Block<number>): V {
    return this.#cache.gather(indexes, this.#hold);
  }

  /**
   * Searches a sequence whose values never go down. It gives the first index
   * from `oldest` on whose value reaches `target`, or the total number of
   * values if none does.
   *
   * It searches the cached values in O(log n) time. If the answer is not among
   * them, it pulls up to the answer and no further. The cursor does not move, so
   * it keeps every value that is pulled, unless it is on a recurrence with
   * `history`.
   *
   * Nothing checks that the values never go down. They are compared after any
   * rounding by `type`.
   *
   * @example By value and by predicate
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const words = new Reiterator(["a", "be", "sea"]);
   * assertEquals(words.bisect("b"), 1);
   * assertEquals(words.bisect((word) => word.length > 2), 2);
   * ```
   *
   * @param target A value to compare with by `>=`, or a predicate that is false
   * up to some index and true from there on.
   * @throws {TypeError} If the predicate returns a promise, or if the search
   * meets an object that is neither below `target` nor at or above it. The
   * sequence goes on.
   */
  bisect(target: Target<T>): number {
    const oldest = this.#hold?.oldest ?? 0;
    return runSearch(this.#cache, BISECT, target, oldest, Infinity, this.#hold);
  }

  /**
   * The first index from `start` on, and below `end`, whose value passes
   * `predicate`, or else -1. The predicate is called once for each value, in order.
   *
   * @throws {TypeError} If the predicate returns a promise.
   */
  indexOf(
    predicate: (value: T, index: number) => unknown,
    start?: number,
    end?: number,
  ): number;
  /**
   * With the `type` option, the first index from `start` on, and below `end`, at
   * which the values of an array follow each other, or else -1.
   *
   * @ignore
   */
  indexOf(
    this: Reiterator<unknown, ArrayBufferView>,
    target: NoInfer<Block<T> | T>,
    start?: number,
    end?: number,
  ): number;
  /**
   * The first index from `start` on, and below `end`, whose value is `target` by
   * `===`, or else -1. A function is always taken for a predicate.
   *
   * It pulls up to the answer and no further. The cursor does not move, so it
   * keeps every value that is pulled. The exception is a cursor of a recurrence
   * with `history`, where the rule alone decides what is kept.
   *
   * With the `type` option, `target` may also be an array or a typed array,
   * which is copied at the call. The answer is then the first index at which
   * its values follow each other, and the search pulls up to the last of them.
   * They must start below `end`, and may reach past it. So after -1, you can
   * take all the values up to `end`, and lose no part of a delimiter. The time is
   * linear, however the blocks are cut. Without `type`, an array is one value.
   *
   * @example Read a record with its delimiter
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const text = new Reiterator("to be;or not;");
   * const end = text.indexOf(";") + 1;
   * assertEquals(text.read(end - text.index).join(""), "to be;");
   * assertEquals(text.indexOf((letter) => letter === " "), 8);
   * ```
   *
   * @example Find the blank line after the headers
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const encode = (text: string) => new TextEncoder().encode(text);
   * const blocks = ["Age: 5\r\n\r", "\nbody"].map(encode);
   * const bytes = Reiterator.fromChunks(blocks, { type: Uint8Array });
   * assertEquals(bytes.indexOf(encode("\r\n\r\n")), 6);
   * ```
   *
   * @param [start=this.index] The first index to look at.
   * @param [end=Infinity] The first index that cannot be the answer.
   * @throws {TypeError} If the `type` option rules out the JavaScript type of
   * `target` or of one of its values, as it does a string among bytes.
   * @throws {TypeError} If there is no `type`, `target` is an array or a string,
   * and the source is a typed array or has given one as a block.
   * @throws {RangeError} If `target` or one of its values is `NaN`, if it has
   * no values, if `start` or a finite `end` is not a non-negative integer, or if
   * the search needs more values than `limit` allows.
   * @throws {EvictedError} If `start` is below `oldest`.
   */
  indexOf(target: T, start?: number, end?: number): number;
  /** @ignore */
  indexOf(
    target: unknown,
    start: number = this.#index,
    end = Infinity,
  ): number {
    // The next delimiter is usually cached. A bad value never matches, so such
    // a search needs none of the checks. A string might, in a plain block that
    // came before a typed one.
    const isValue = typeof target === "string"
      ? !this.#cache.typedSource?.()
      : typeof target !== "function" && typeof target !== "object";
    const arrays = isValue && this.#cache.arrays();
    // A search with an `end` takes the long way, because a bound that may be
    // `Infinity` makes Bun compute the indexes here as floats.
    const isFromHere = start === this.#index && end === Infinity;
    if (arrays && isFromHere && this.#isAtHand()) {
      const { length } = arrays;
      start = indexOfValue(arrays, target, start, length);
      if (start < length) return start;
    }
    return runSearch(this.#cache, INDEX_OF, target, start, end, this.#hold);
  }

  /** Whether the value at the cursor is cached and readable. It pulls nothing. */
  #isAtHand(): boolean {
    const index = this.#index;
    if (index >= this.#end && index < this.#store.length) this.#fillNext();
    return index < this.#end;
  }

  /**
   * Clears the error of a sequence that has failed, for every cursor on it, and
   * returns true. It pulls nothing. The next read that needs more goes on at
   * index `evaluated`, from the source that `reopen` gave.
   *
   * It returns false and calls nothing if the sequence has not failed, or has
   * been closed or consumed. So all the readers that caught one error may call
   * it. Inside the source, the rule or `reopen`, it returns false too. If
   * `reopen` closes the sequence, the source that it gave is closed, and the
   * answer is false.
   *
   * - A read that was already waiting gets the old error. A `stream()`, or an
   *   iterator such as that of `chunks`, stays failed once it has thrown, so
   *   make a new one.
   * - Nothing checks that the new source starts at the right value. Make all of
   *   it anew: a failed source inside a new wrapper, such as `old.map(f)`, is
   *   not noticed.
   * - If a value did not fit `type`, the rest of its block is dropped. The new
   *   source starts at the index of that value.
   * - Neither this nor a later `close()` waits for the old source to finish
   *   closing.
   *
   * @example Go on where the source failed
   * ```ts
   * import { Reiterator } from "@reiterator/reiterator";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * function* flaky(start: number) {
   *   yield* [start, start + 1];
   *   throw new Error("Try again");
   * }
   * const numbers = new Reiterator(flaky(0));
   * assertThrows(() => numbers.read(3), Error, "Try again");
   * numbers.retry(flaky);
   * assertEquals(numbers.read(3), [0, 1, 2]);
   * ```
   *
   * @param reopen It is called at once with `evaluated`, and returns a source
   * whose first value belongs at that index. For a cursor from `fromChunks`,
   * that is a source of arrays. Leave it out only for a recurrence. If it
   * throws, so does `retry`, and the sequence keeps its old error.
   * @throws {TypeError} If `reopen` is missing, or gives a promise or anything
   * else that is not a source.
   * @throws {TypeError} If `reopen` gives the generator, iterator helper, pick or
   * stream that has failed, because that could seem to end at once.
   */
  retry(
    reopen?: (index: number) => Source<NoInfer<T>> | Source<Block<NoInfer<T>>>,
  ): boolean {
    return this.#cache.retry(reopen);
  }

  /**
   * Closes the source, unless it has already ended or been closed. Cached
   * values stay readable, and a read that needs more throws.
   *
   * On a fork, or on a branch of `tee` while another branch is open, the source
   * stays open. The cursor only stops keeping values in memory.
   */
  close(): void {
    this.#end = 0;
    if (this.#seat.close()) this.#cache.close();
  }

  /** Calls `close()` at the end of a `using` block. */
  [Symbol.dispose](): void;
  /** @ignore */
  [DISPOSE](): void {
    this.close();
  }
}

// Adds the types of the built-in iterator helpers, such as `map`, to the class.
/** @ignore */
export interface Reiterator<T, V = T[]>
  extends
    Omit<IteratorObject<T, undefined>, "chunks" | typeof Symbol.iterator> {}

/** Makes the cursor for a seat. */
export function cursorOn<T, V>(seat: Seat<SyncReads<T>>): Reiterator<T, V> {
  return new Reiterator<T, V>(NO_SOURCE, seat);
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
 * Makes a {@linkcode Reiterator} over a source of `any`. `type` gives the
 * values their type.
 *
 * @ignore
 */
export function reiterate<T, V = T[]>(
  source: Source<OnlyAny>,
  options: TypedOptions<T, V>,
): Reiterator<T, V>;
/**
 * Makes a {@linkcode Reiterator} that stores the values of its source in the
 * typed array that `type` names.
 */
export function reiterate<T, V = T[]>(
  source: Source<T>,
  options: Options<T, V> & { type: TypedArrayConstructor<V> },
): Reiterator<T, V>;
/** Makes a {@linkcode Reiterator}, with any options or with none. */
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
