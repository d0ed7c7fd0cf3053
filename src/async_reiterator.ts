import { AsyncCache } from "./cache/async_cache.ts";
import { Branch } from "./cache/branch.ts";
import {
  checkReadable,
  readGather,
  readPiece,
  readSlice,
} from "./cache/reads.ts";
import { checkBranches, endOfRead, LAST_INDEX, offsetBy } from "./checks.ts";
import { Hold } from "./history/hold.ts";
import { INSPECT, summary } from "./inspect.ts";
import { ASYNC_DISPOSE, disposable } from "./protocols.ts";
import { SEEKABLE } from "./source/iterator.ts";
import { copy } from "./storage/copy.ts";
import type { Store } from "./storage/store.ts";
import { toStream } from "./to_stream.ts";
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
 * {@linkcode Reiterator} for async iterables and streams. A member that may
 * pull returns a promise or an async iterator, and reports errors by rejecting.
 *
 * One pull is in flight at a time, and only while a read waits. A source looks
 * like any other reader here, so one that awaits its own future value waits
 * until `close()`.
 *
 * `for await` goes on from the cursor, and `await using` calls `close()`.
 *
 * ```ts
 * import { AsyncReiterator } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * await using words = new AsyncReiterator(ReadableStream.from(["to", "be"]));
 * assertEquals(await words.peek(1), "be");
 * assertEquals(words.recall(0), "to");
 * ```
 *
 * @typeParam T The values.
 * @typeParam V The array that bulk reads return: that of `type`, else `T[]`.
 */
export class AsyncReiterator<T, V = T[]> {
  readonly #cache: AsyncCache<T>;
  /** Unset on a fork, which never closes the source. */
  #branch: Branch | undefined;
  #index = 0;
  /** Only with `history`. */
  readonly #hold: Hold | undefined;
  readonly #store: Store<T>;
  /** Counts seeks, so that a waiting read does not undo a later one. */
  #seeks = 0;

  static {
    SEEKABLE.add(this.prototype.next);
  }

  /**
   * Makes a cursor at index 0 of a stream, an iterable or an iterator. It pulls
   * nothing until the first read, but locks a web stream at once.
   */
  constructor(
    source: AsyncSource<T>,
    options: Options<T, V> & { type?: undefined } & SignalOptions,
  );
  /**
   * Makes a cursor at index 0 of a stream, an iterable or an iterator. It pulls
   * nothing until the first read, but locks a web stream at once. The values
   * are typed `any`, so the `type` option gives them their type.
   *
   * @ignore
   */
  constructor(
    source: AsyncSource<OnlyAny>,
    options: TypedOptions<T, V> & SignalOptions,
  );
  /**
   * Makes a cursor at index 0 of a stream, an iterable or an iterator. It pulls
   * nothing until the first read, but locks a web stream at once. With the
   * `type` option, the values are stored in that typed array.
   */
  constructor(
    source: AsyncSource<T>,
    options: Options<T, V> & { type: TypedArrayConstructor<V> } & SignalOptions,
  );
  /**
   * Makes a cursor at index 0 of a stream, an iterable or an iterator. It pulls
   * nothing until the first read, but locks a web stream at once. The options
   * may be left out.
   */
  constructor(source: AsyncSource<T>, options?: Options<T, V> & SignalOptions);
  /** @ignore */
  constructor(
    source: AsyncSource<T> | AsyncCache<T>,
    options?: Options<T, V> & SignalOptions | number,
  ) {
    // `cursorOn` passes a cache and an index, which no overload above shows.
    const isShared = source instanceof AsyncCache;
    const { store, holds } = this.#cache = isShared
      ? source
      : new AsyncCache<T>(source, options as Options<T, V>, false);
    this.#store = store;
    this.#hold = holds && new Hold(holds, isShared ? options as number : 0);
    if (!isShared) this.#branch = new Branch();
  }

  /**
   * Makes a cursor over the elements of a series of arrays, such as the bytes
   * of a stream. Each array is copied when a read first needs it, so the
   * producer may reuse its buffer.
   */
  static fromChunks<T, V = T[]>(
    blocks: AsyncSource<Block<T>> | AsyncSource<never>,
    options: Options<T, V> & { type?: undefined } & SignalOptions,
  ): AsyncReiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, such as the bytes
   * of a stream. Each array is copied when a read first needs it, so the
   * producer may reuse its buffer. The values are typed `any`, so the `type`
   * option gives them their type.
   *
   * @ignore
   */
  static fromChunks<T, V = T[]>(
    blocks: AsyncSource<Block<OnlyAny>>,
    options: TypedOptions<T, V> & SignalOptions,
  ): AsyncReiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, such as the bytes
   * of a stream. Each array is copied when a read first needs it, so the
   * producer may reuse its buffer. With the `type` option, the values are
   * stored in that typed array.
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
    options: Options<T, V> & { type: TypedArrayConstructor<V> } & SignalOptions,
  ): AsyncReiterator<T, V>;
  /**
   * Makes a cursor over the elements of a series of arrays, such as the bytes
   * of a stream. Each array is copied when a read first needs it, so the
   * producer may reuse its buffer. The options may be left out.
   */
  static fromChunks<T, V = T[]>(
    blocks: AsyncSource<Block<T>>,
    options?: Options<T, V> & SignalOptions,
  ): AsyncReiterator<T, V>;
  static fromChunks<T, V>(
    blocks: AsyncSource<unknown>,
    options?: Options<T, V> & SignalOptions,
  ): AsyncReiterator<T, V> {
    const cursor = cursorOn<T, V>(new AsyncCache(blocks, options, true));
    cursor.#branch = new Branch();
    return cursor;
  }

  /**
   * The position of the next value, counting those that a waiting read has
   * claimed. Assign it to seek, which pulls nothing.
   */
  get index(): number {
    return this.#index;
  }

  set index(index: number) {
    checkReadable(index, this.#hold, "seek to");
    this.#moveTo(index + 0); // Adding 0 turns -0 into 0.
    this.#seeks++;
  }

  #moveTo(index: number): void {
    this.#hold?.seek(index);
    this.#index = index;
  }

  /** The first index that this cursor may read: 0 unless `history` is set. */
  get oldest(): number {
    return this.#hold?.oldest ?? 0;
  }

  /** How many values are known so far, `prefix` and released ones included. */
  get evaluated(): number {
    return this.#store.length;
  }

  /** Whether the source has reported its end. */
  get exhausted(): boolean {
    return this.#cache.exhausted();
  }

  /** The total count, if the source is exhausted or is a (typed) array. */
  get size(): number | undefined {
    return this.#cache.size();
  }

  /**
   * The value at the cursor, which advances unless there is none. Overlapping
   * calls get consecutive values, in call order.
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
   * The next `count` values: see {@linkcode Reiterator.read}. Overlapping calls
   * of this and `next()` get consecutive values, in call order.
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

  /** Steps over a range now, and back over what `read` does not get of it. */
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
      checkReadable(start, this.#hold);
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
   * Everything from the cursor on, as a stream of copies. It advances the cursor
   * as its reader asks, and cancelling it closes the cursor.
   *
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
    return toStream(this);
  }

  /** Itself: a loop goes on from the cursor. */
  [Symbol.asyncIterator](): this {
    return this;
  }

  /** The index and value at the cursor, or `undefined` at the end. */
  get(): Promise<Indexed<T> | undefined> {
    const index = this.#index;
    return this.#cache.reach(
      index,
      this.#hold,
      () => ({ index, value: this.#store.get(index) }),
    );
  }

  /** The value at `index + offset`, or `undefined` outside the sequence. */
  async peek(offset = 0): Promise<T | undefined> {
    const index = offsetBy(this.#index, offset);
    return index < 0 ? undefined : await this.at(index);
  }

  /** Seeks to index 0. */
  restart(): void {
    this.index = 0;
  }

  /**
   * An independent cursor on the same cache, in O(1). With `history` it holds
   * values in memory until it moves on or is closed.
   */
  fork(index: number = this.index): AsyncReiterator<T, V> {
    const fork = this.#spawn(index);
    // Not sooner, because a lone cursor that is dropped takes its cache with it.
    this.#hold?.watch(this);
    return fork;
  }

  #spawn(index: number, trunk?: Branch): AsyncReiterator<T, V> {
    checkReadable(index, this.#hold, "fork at");
    const fork = cursorOn<T, V>(this.#cache, this.oldest);
    fork.#hold?.watch(fork);
    fork.#branch = trunk && new Branch(trunk);
    fork.index = index;
    return fork;
  }

  /** Two forks that take this cursor's place: see {@linkcode Reiterator.tee}. */
  tee(count?: 2): [AsyncReiterator<T, V>, AsyncReiterator<T, V>];
  /** The same, with `count` branches. */
  tee(count?: number): AsyncReiterator<T, V>[];
  tee(count = 2): AsyncReiterator<T, V>[] {
    checkBranches(count);
    const branches = Array.from(
      { length: count },
      () => this.#spawn(this.#index, this.#branch),
    );
    this.#hold?.letGo();
    return branches;
  }

  /** Iterates indexes and values from the cursor on, advancing it. */
  indexed(): AsyncIterableIterator<Indexed<T>, undefined> & AsyncDisposable {
    return disposable(this.#indexed(), ASYNC_DISPOSE);
  }

  async *#indexed(): AsyncGenerator<Indexed<T>, undefined> {
    while (true) {
      const index = this.#index;
      const { done, value } = await this.next();
      if (done) return;
      yield { index, value };
    }
  }

  /** The value at `index`, or `undefined` past the end. O(1) once cached. */
  at(index: number): Promise<T | undefined> {
    return this.#cache.reach(index, this.#hold, () => this.#store.get(index));
  }

  /** Whether there is a value at `index`, pulling as far as that. */
  async has(index: number): Promise<boolean> {
    return await this.#cache.reach(index, this.#hold, () => true) ?? false;
  }

  /** The value at `index` if it is readable now. Never pulls or waits. */
  recall(index: number): T | undefined {
    return this.#cache.recall(index, this.#hold);
  }

  /**
   * A copy of a range, clamped to the sequence. By default it is all that is
   * cached, and pulls nothing; `end = Infinity` reads to the end.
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
   * The pieces from `start` to the end of what is cached.
   *
   * @deprecated It reads like the built-in `chunks(size)`. Write
   * `chunks(start, end)`, or `read(size)` for pieces of one size.
   */
  chunks(
    start: number,
  ): AsyncIterableIterator<Readonly<V>, undefined> & AsyncDisposable;
  /**
   * The range of {@linkcode slice}, lazily, in pieces of up to 32,768 values.
   * With `type` they are views of the cache, so never write to one or transfer
   * its buffer. Without it they are copies.
   *
   * A piece waits only for its first value, so a slow source is not held back.
   */
  chunks(
    start?: number,
    end?: number,
  ): AsyncIterableIterator<Readonly<V>, undefined> & AsyncDisposable;
  chunks(
    start?: number,
    end?: number,
  ): AsyncIterableIterator<Readonly<V>, undefined> & AsyncDisposable {
    return disposable(this.#pieces(start, end), ASYNC_DISPOSE);
  }

  async *#pieces(
    start = this.oldest,
    end = this.evaluated,
  ): AsyncGenerator<Readonly<V>, undefined> {
    while (true) {
      const read = readPiece<V>(this.#cache, this.#hold, start, end);
      const values = await this.#cache.run(read);
      if (!values) return;
      start += values.length;
      yield values as Awaited<V>;
    }
  }

  /**
   * A copy of the values at `indexes`, in that order: the fast way to do many
   * reads. An index past the end is a `RangeError`.
   */
  async gather(indexes: Block<number>): Promise<V> {
    return await this.#cache.run(
      readGather<V>(this.#cache, this.#hold, indexes),
    );
  }

  /** Search by value: see {@linkcode Reiterator.bisect}. */
  bisect(target: Target<T>): Promise<number> {
    return this.#cache.bisect(target, this.#hold);
  }

  /**
   * Closes an unfinished source or cancels a stream, which rejects the waiting
   * reads of every cursor at once. Cached values stay readable.
   *
   * On a fork, or on a branch while another is open, it only gives up this
   * cursor's history. The source stays open, and waiting reads go on waiting.
   *
   * The promise waits for the source's clean-up, unless a pull is in flight:
   * that may be stalled for good.
   */
  close(): Promise<void> {
    if (!this.#branch?.isFirst) this.#hold?.letGo();
    return this.#branch?.close() ? this.#cache.close() : Promise.resolve();
  }

  /** Calls `close()` at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void>;
  /** @ignore */
  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  /** @ignore */
  private [INSPECT](): object {
    return summary("AsyncReiterator", this);
  }
}

/** One more cursor on a cache, which may read from `oldest` on. */
function cursorOn<T, V>(
  cache: AsyncCache<T>,
  oldest = 0,
): AsyncReiterator<T, V> {
  return new AsyncReiterator(cache as never, oldest as never);
}
