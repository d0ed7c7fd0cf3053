import { AsyncCache } from "./cache/async_cache.ts";
import { BISECT } from "./cache/bisect.ts";
import { INDEX_OF } from "./cache/index_of.ts";
import {
  checkNotSize,
  checkReadable,
  readGather,
  readPiece,
  readSlice,
} from "./cache/reads.ts";
import type { Reopen } from "./cache/reopen.ts";
import { endOfRead, LAST_INDEX, offsetBy } from "./checks.ts";
import { CursorMark, type Mark } from "./cursor/mark.ts";
import { Outlet } from "./cursor/outlet.ts";
import { NO_SOURCE, Seat } from "./cursor/seat.ts";
import { asyncSteps } from "./cursor/steps.ts";
import type { Hold } from "./history/hold.ts";
import { printAsSummary } from "./inspect.ts";
import { ASYNC_DISPOSE, setTag } from "./protocols.ts";
import { SEEKABLE } from "./source/iterator.ts";
import { copy } from "./storage/copy.ts";
import type { Store } from "./storage/store.ts";
import type {
  AsyncSource,
  Block,
  Indexed,
  OnlyAny,
  Options,
  ReadableStream,
  SignalOptions,
  Target,
  TypedArrayConstructor,
  TypedOptions,
} from "./types.ts";

/**
 * An async iterator with a cursor that you can move, so that you can look back,
 * look ahead and jump around in a stream or an async iterable.
 *
 * It works as {@linkcode Reiterator} does. A member that may pull from the
 * source returns a promise or an async iterator, and reports an error by
 * rejecting. `for await` goes on from the cursor, and `await using` calls
 * `close()`.
 *
 * It makes one pull at a time, and only while a read is waiting. A source must
 * not await a value that it has yet to give: that read would wait until
 * `close()`.
 *
 * - A read of cached values never waits for a pull that is in flight.
 * - A waiting read keeps its values in memory, even if its cursor moves on.
 * - To fetch ahead, start a read and do not await it. Give it a `.catch`, because it
 *   rejects if the cursor is closed first. The read that needs a missing value still
 *   gets the source's error.
 * - Calls of one method that wait for the same index settle in call order.
 * - If a stream emits an error while no read is waiting, a later read gets it.
 * - The promises that a synchronous iterable yields are awaited. If an async iterator
 *   gives a promise as its value, `at` and `peek` return what it resolves to, and the
 *   other reads return it as it is.
 *
 * @example Look ahead in a stream
 * ```ts
 * import { AsyncReiterator } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * await using words = new AsyncReiterator(ReadableStream.from(["to", "be"]));
 * assertEquals(await words.peek(1), "be");
 * assertEquals(words.recall(0), "to");
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export class AsyncReiterator<T, V = T[]> {
  readonly #seat: Seat<AsyncCache<T>>;
  // These three are copied from the seat, because every read needs them.
  readonly #cache: AsyncCache<T>;
  readonly #store: Store<T>;
  readonly #hold: Hold | undefined;
  #index = 0;
  /** Counts seeks. A waiting read that sees it change leaves `index` alone. */
  #seeks = 0;
  /** What feeds the latest `stream()`. */
  #outlet: Outlet<V> | undefined;

  static {
    setTag(this, "AsyncReiterator");
    printAsSummary(this, (cursor, index) => cursor.#cache.isInMemory(index));
    SEEKABLE.add(this.prototype.next);
  }

  // types.ts explains why each way to make a cursor has four overloads.

  /**
   * Makes a cursor at index 0 of a stream, an iterable or an iterator. It locks
   * a web stream at once.
   */
  constructor(
    source: AsyncSource<T>,
    options: Options<T, V> & { type?: undefined } & SignalOptions,
  );
  /**
   * Makes a cursor at index 0 of a source of `any`. `type` gives the values
   * their type.
   *
   * @ignore
   */
  constructor(
    source: AsyncSource<OnlyAny>,
    options: TypedOptions<T, V> & SignalOptions,
  );
  /**
   * Makes a cursor that stores the values of its source in the typed array that
   * `type` names.
   */
  constructor(
    source: AsyncSource<T>,
    options: Options<T, V> & { type: TypedArrayConstructor<V> } & SignalOptions,
  );
  /**
   * Makes a cursor at index 0 of a stream, an iterable or an iterator. It pulls
   * nothing until the first read, but locks a web stream at once.
   *
   * @throws {TypeError} If `source` cannot be iterated, or if an option is
   * unknown or of the wrong type.
   * @throws {RangeError} If an option is out of range.
   */
  constructor(source: AsyncSource<T>, options?: Options<T, V> & SignalOptions);
  /** @ignore */
  constructor(
    source: AsyncSource<T>,
    options?: Options<T, V> & SignalOptions | Seat<AsyncCache<T>>,
  ) {
    const { cache, hold } = this.#seat = options instanceof Seat
      ? options
      : Seat.first(new AsyncCache<T>("values", source, options));
    this.#cache = cache;
    this.#store = cache.store;
    this.#hold = hold;
  }

  /** Makes a cursor over the elements of a series of arrays, as if joined. */
  static fromChunks<T, V = T[]>(
    blocks: AsyncSource<Block<T>> | AsyncSource<never>,
    options: Options<T, V> & { type?: undefined } & SignalOptions,
  ): AsyncReiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays of `any`. `type`
   * gives the values their type.
   *
   * @ignore
   */
  static fromChunks<T, V = T[]>(
    blocks: AsyncSource<Block<OnlyAny>>,
    options: TypedOptions<T, V> & SignalOptions,
  ): AsyncReiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, and stores them in
   * the typed array that `type` names.
   */
  static fromChunks<T, V = T[]>(
    blocks: AsyncSource<Block<T>>,
    options: Options<T, V> & { type: TypedArrayConstructor<V> } & SignalOptions,
  ): AsyncReiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, such as the bytes
   * of a stream. See {@linkcode Reiterator.fromChunks}.
   *
   * @example Read the first bytes of a response
   * ```ts
   * import { AsyncReiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const body = new Response("GIF89a").body!;
   * await using bytes = AsyncReiterator.fromChunks(body, { type: Uint8Array });
   * assertEquals(new TextDecoder().decode(await bytes.slice(0, 3)), "GIF");
   * ```
   */
  static fromChunks<T, V = T[]>(
    blocks: AsyncSource<Block<T>>,
    options?: Options<T, V> & SignalOptions,
  ): AsyncReiterator<T, V>;
  /** @ignore */
  static fromChunks<T, V>(
    blocks: AsyncSource<unknown>,
    options?: Options<T, V> & SignalOptions,
  ): AsyncReiterator<T, V> {
    return cursorOn(Seat.first(new AsyncCache<T>("blocks", blocks, options)));
  }

  /**
   * The position of the cursor, which you can read or assign. See
   * {@linkcode Reiterator.prototype.index}.
   *
   * A call of `next()` or `read` moves it at once, even while that call is
   * still waiting for its values.
   */
  get index(): number {
    return this.#index;
  }

  /**
   * Assigning the cursor's `index` moves the cursor there, and pulls nothing.
   * See {@linkcode Reiterator.prototype.index}.
   */
  set index(index: number) {
    checkReadable(this.#cache, index, this.#hold, "seek to");
    this.#moveTo(index + 0); // Adding 0 turns -0 into 0.
    this.#seeks++;
  }

  #moveTo(index: number): void {
    this.#hold?.seek(index);
    this.#index = index;
  }

  /**
   * The first index that this cursor may read. See
   * {@linkcode Reiterator.prototype.oldest}.
   */
  get oldest(): number {
    return this.#hold?.oldest ?? 0;
  }

  /**
   * How many values are known so far. See
   * {@linkcode Reiterator.prototype.evaluated}.
   */
  get evaluated(): number {
    return this.#store.length;
  }

  /** Whether the source has reported its end. */
  get exhausted(): boolean {
    return this.#cache.exhausted();
  }

  /**
   * The total number of values, or `undefined` if that is not known yet. See
   * {@linkcode Reiterator.prototype.size}.
   */
  get size(): number | undefined {
    return this.#cache.size();
  }

  /**
   * Gives the value at the cursor, and moves the cursor past it. See
   * {@linkcode Reiterator.prototype.next}.
   *
   * Calls that overlap get consecutive values, in the order of the calls.
   */
  next(): Promise<IteratorResult<T, undefined>> {
    const index = this.#index;
    if (index >= this.#store.length || index < this.oldest) {
      return this.#claim(
        index,
        index + 1,
        () =>
          this.#cache.existsOrThrow(index, this.#hold)
            ? { value: this.#store.get(index), done: false }
            : { value: undefined, done: true },
      );
    }
    try {
      const value = this.#store.get(index);
      this.#moveTo(index + 1);
      return Promise.resolve({ value, done: false });
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Gives a copy of the next `count` values, and moves the cursor past them.
   * See {@linkcode Reiterator.prototype.read}.
   *
   * Calls of `read` and `next()` that overlap get consecutive values, in the
   * order of the calls. If the read fails, the cursor goes back to where it
   * was.
   */
  read(count: number): Promise<V> {
    const start = this.#index;
    try {
      const end = endOfRead(start, count);
      if (count && (end > this.#store.length || start < this.oldest)) {
        const { finish } = readSlice<V>(this.#cache, this.#hold, start, end);
        return this.#claim(start, end, finish);
      }
      const values = copy<V>(this.#store, start, end);
      if (count) this.#moveTo(end);
      return Promise.resolve(values);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Moves the cursor past a range at once, so that the next call starts after
   * it. Runs `read` when the values have come, and moves the cursor back over
   * any that did not come.
   */
  #claim<R>(start: number, end: number, read: () => R): Promise<R> {
    const seeks = this.#seeks;
    const finish = () => {
      let reached = start;
      try {
        const result = read();
        reached = Math.max(start, Math.min(end, this.#store.length));
        return result;
      } finally {
        if (seeks === this.#seeks) {
          if (reached < end && reached < this.#index) this.#index = reached;
          if (reached > start) this.#hold?.seek(reached);
        }
      }
    };
    return new Promise((resolve, reject) => {
      checkReadable(this.#cache, start, this.#hold);
      this.#index = Math.min(end, LAST_INDEX);
      try {
        this.#cache.wait({ start, finish, resolve, reject }, end - 1);
      } catch (error) {
        this.#index = start;
        throw error;
      }
    });
  }

  /**
   * Gives everything from the cursor on as a web stream. Each chunk of the
   * stream is a copy of some values. The cursor moves as the stream is read,
   * and cancelling the stream closes the cursor. If that cancels a web stream
   * behind it, the reason is passed on.
   *
   * A cursor feeds one stream at a time. A later call takes the cursor over: the
   * earlier stream then fails as soon as it needs a value, and cancelling it
   * closes nothing. For several streams at once, give each a `fork`.
   *
   * @example Look at a body, then pass all of it on
   * ```ts
   * import { AsyncReiterator } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const body = new Response("#!/bin/sh").body!;
   * const bytes = AsyncReiterator.fromChunks(body, { type: Uint8Array, history: 0 });
   * assertEquals(await bytes.slice(0, 2), Uint8Array.of(35, 33));
   * assertEquals(await new Response(bytes.stream()).text(), "#!/bin/sh");
   * ```
   */
  stream(): ReadableStream<V> {
    this.#outlet?.giveWay();
    this.#outlet = new Outlet(this);
    return this.#outlet.stream;
  }

  /** Returns this cursor, so a loop goes on from its current position. */
  [Symbol.asyncIterator](): this {
    return this;
  }

  /**
   * The index and the value at the cursor, which does not move. See
   * {@linkcode Reiterator.prototype.get}.
   */
  get(): Promise<Indexed<T> | undefined> {
    const index = this.#index;
    return this.#cache.reach(
      index,
      this.#hold,
      () => ({ index, value: this.#store.get(index) }),
    );
  }

  /**
   * The value at `index + offset`, or `undefined` if there is none. The cursor
   * does not move. See {@linkcode Reiterator.prototype.peek}.
   */
  async peek(offset = 0): Promise<T | undefined> {
    // No source is long enough to have a value at `LAST_INDEX`.
    const index = Math.min(offsetBy(this.#index, offset), LAST_INDEX);
    return index < 0 ? undefined : await this.at(index);
  }

  /**
   * Moves the cursor back to index 0. See
   * {@linkcode Reiterator.prototype.restart}.
   */
  restart(): void {
    this.index = 0;
  }

  /**
   * Marks the cursor's place, so that it can come back from any distance. That
   * place is after any `next()` or `read` that is still waiting. See
   * {@linkcode Reiterator.prototype.mark}.
   */
  mark(): Mark {
    const close = this.#cache.addMark(this.#index, this.#hold);
    return new CursorMark(this.#index, close);
  }

  /**
   * Makes another cursor on the same cache, at `index`. With `history`, close
   * it when you are done with it. See {@linkcode Reiterator.prototype.fork}.
   *
   * @param [index=this.index] Where the new cursor starts.
   */
  fork(index: number = this.index): AsyncReiterator<T, V> {
    return this.#seat.fork(this, index, cursorOn<T, V>);
  }

  /**
   * Splits this cursor into two cursors that take its place. See
   * {@linkcode Reiterator.prototype.tee}.
   */
  tee(count?: 2): [AsyncReiterator<T, V>, AsyncReiterator<T, V>];
  /**
   * Splits this cursor into `count` cursors that take its place. See
   * {@linkcode Reiterator.prototype.tee}.
   */
  tee(count?: number): AsyncReiterator<T, V>[];
  /** @ignore */
  tee(count = 2): AsyncReiterator<T, V>[] {
    return this.#seat.tee(count, this.#index, cursorOn<T, V>);
  }

  /**
   * Iterates over `{ index, value }` pairs, and moves the cursor as it goes.
   * See {@linkcode Reiterator.prototype.indexed}.
   */
  indexed(): AsyncIterableIterator<Indexed<T>, undefined> & AsyncDisposable {
    return asyncSteps(async () => {
      const index = this.#index;
      const { done, value } = await this.next();
      return done ? undefined : { index, value };
    });
  }

  /**
   * The value at `index`, or `undefined` past the end. It pulls as far as
   * `index`. See {@linkcode Reiterator.prototype.at}.
   */
  at(index: number): Promise<T | undefined> {
    return this.#cache.reach(index, this.#hold, () => this.#store.get(index));
  }

  /**
   * Whether there is a value at `index`. It pulls as far as `index` to find
   * out. See {@linkcode Reiterator.prototype.has}.
   */
  async has(index: number): Promise<boolean> {
    return await this.#cache.reach(index, this.#hold, () => true) ?? false;
  }

  /**
   * The value at `index` if it is cached, or else `undefined`. It never pulls
   * or waits. See {@linkcode Reiterator.prototype.recall}.
   */
  recall(index: number): T | undefined {
    return this.#cache.recall(index, this.#hold);
  }

  /**
   * A copy of the values from `start` up to `end`. With no `end`, it stops at
   * what is cached. See {@linkcode Reiterator.prototype.slice}.
   *
   * @param [start=this.oldest] The first index.
   * @param [end=this.evaluated] The index after the last.
   */
  async slice(
    start: number = this.oldest,
    end: number = this.evaluated,
  ): Promise<V> {
    return await this.#cache.run(
      readSlice<V>(this.#cache, this.#hold, start, end),
    );
  }

  /**
   * Iterates lazily over the values from `start` up to `end`, in read-only
   * pieces. See {@linkcode Reiterator.prototype.chunks}.
   *
   * Here a piece waits only for its first value, so the values of a slow source
   * come out as they arrive.
   */
  chunks(
    ...range: [] | [start: number | undefined, end: number | undefined]
  ): AsyncIterableIterator<Readonly<V>, undefined> & AsyncDisposable {
    let [start = this.oldest, end = this.evaluated] = range;
    return asyncSteps(async () => {
      checkNotSize(range);
      const read = readPiece<V>(this.#cache, this.#hold, start, end);
      const values = await this.#cache.run(read);
      if (values) start += values.length;
      return values;
    });
  }

  /**
   * A copy of the values at `indexes`, in that order. See
   * {@linkcode Reiterator.prototype.gather}.
   */
  async gather(indexes: Block<number>): Promise<V> {
    return await this.#cache.run(
      readGather<V>(this.#cache, this.#hold, indexes),
    );
  }

  /**
   * The first index whose value reaches `target`, in a sequence that never goes
   * down. See {@linkcode Reiterator.prototype.bisect}.
   *
   * When s searches wait for v new values, the time grows with s + v. It grows
   * with s × v for predicates, for a string target among numbers, and for a
   * number among strings.
   */
  bisect(target: Target<T>): Promise<number> {
    const oldest = this.#hold?.oldest ?? 0;
    return this.#cache.search(BISECT, target, oldest, Infinity, this.#hold);
  }

  /**
   * The first index from `start` on, and below `end`, whose value passes
   * `predicate`, or else -1. See {@linkcode Reiterator.prototype.indexOf}.
   */
  indexOf(
    predicate: (value: T, index: number) => unknown,
    start?: number,
    end?: number,
  ): Promise<number>;
  /**
   * With the `type` option, the first index from `start` on, and below `end`, at
   * which the values of an array follow each other, or else -1.
   *
   * @ignore
   */
  indexOf(
    this: AsyncReiterator<unknown, ArrayBufferView>,
    target: NoInfer<Block<T> | T>,
    start?: number,
    end?: number,
  ): Promise<number>;
  /**
   * The first index from `start` on, and below `end`, whose value is `target`, or
   * else -1. With the `type` option, `target` may be several values in a row. The
   * cursor does not move. See {@linkcode Reiterator.prototype.indexOf}.
   *
   * @param [start=this.index] The first index to look at.
   * @param [end=Infinity] The first index that cannot be the answer.
   */
  indexOf(target: T, start?: number, end?: number): Promise<number>;
  /** @ignore */
  indexOf(
    target: unknown,
    start: number = this.index,
    end = Infinity,
  ): Promise<number> {
    return this.#cache.search(INDEX_OF, target, start, end, this.#hold);
  }

  /**
   * Clears the error of a sequence that has failed, and says whether it did. See
   * {@linkcode Reiterator.prototype.retry}.
   *
   * It is synchronous, so `reopen` must return the source and not a promise. An
   * async generator can do its waiting inside. The `signal` option applies to
   * the new source too, and once that has aborted, `retry` returns false.
   *
   * @param reopen Gives a source from that index on. It may be the `body` of a
   * response as it stands, although a body that is `null` is a `TypeError`.
   */
  retry(
    reopen: (
      index: number,
    ) => AsyncSource<NoInfer<T>> | AsyncSource<Block<NoInfer<T>>> | null,
  ): boolean {
    return this.#cache.retry(reopen as Reopen<AsyncSource<unknown>>);
  }

  /**
   * Closes the source, or cancels it if it is a stream. A fork leaves it open.
   * See {@linkcode Reiterator.prototype.close}.
   *
   * When the source is closed, the waiting reads of every cursor reject at
   * once. Closing a fork, or a branch while another is open, rejects none.
   *
   * The promise waits for the source to clean up, and rejects if that fails.
   * For a Node stream it waits about 100 ms at most, so a slower clean-up ends
   * later. It does not wait at all while a pull is in flight, because that pull
   * may never finish. The value of that pull is dropped.
   *
   * It does not repeat the error of a stream that had already failed, and never
   * rejects after an abort.
   */
  close(): Promise<void> {
    if (!this.#seat.close()) return Promise.resolve();
    return this.#cache.close(this.#outlet?.cancelReason);
  }

  /** Calls `close()` at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void>;
  /** @ignore */
  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }
}

/** Makes the cursor for a seat. */
function cursorOn<T, V>(seat: Seat<AsyncCache<T>>): AsyncReiterator<T, V> {
  return new AsyncReiterator<T, V>(NO_SOURCE, seat);
}
