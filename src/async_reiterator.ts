import { AsyncCache } from "./cache/async_cache.ts";
import type { Chunks } from "./storage/chunks.ts";
import { Cursor } from "./cache/cursor.ts";
import { INSPECT, summary } from "./inspect.ts";
import { readOptions } from "./options.ts";
import type { AsyncSource, Block, Indexed, Options } from "./types.ts";

/** @internal */
interface Protocols {
  [Symbol.asyncIterator](): this;
  [Symbol.asyncDispose](): Promise<void>;
}

// The symbol-keyed members stand apart, because a bundler cannot drop an unused
// class that has any, unless it is made by a call marked as pure.
const Protocols: new () => Protocols = /* @__PURE__ */ (() =>
  class {
    [Symbol.asyncIterator](): this {
      return this;
    }
    [Symbol.asyncDispose](this: AsyncReiterator<unknown>): Promise<void> {
      return this.close();
    }
    [INSPECT](this: AsyncReiterator<unknown>): object {
      return summary("AsyncReiterator", this);
    }
  })();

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
export class AsyncReiterator<T, V = T[]> extends Protocols {
  readonly #cursor: Cursor<T, V, AsyncCache<T, V>>;
  readonly #cache: AsyncCache<T, V>;
  readonly #chunks: Chunks<T, V>;
  /** Counts seeks, so that a waiting `next()` does not undo a later one. */
  #seeks = 0;

  /** Wraps a source. Pulls nothing, but locks a stream. */
  constructor(source: AsyncSource<T>, options?: Options<T, V>) {
    super();
    this.#cursor = source instanceof Cursor
      ? source
      : new Cursor(new AsyncCache(source, readOptions(options)));
    this.#cache = this.#cursor.cache;
    this.#chunks = this.#cache.chunks;
  }

  /**
   * The sequence of the elements of `blocks`, such as the bytes of a stream.
   * A block costs one pull and one copy, so a producer may reuse its buffer.
   *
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
    options?: Options<T, V>,
  ): AsyncReiterator<T, V> {
    const cache = new AsyncCache(blocks, readOptions(options), true);
    return new AsyncReiterator(new Cursor(cache) as never);
  }

  /**
   * The position of the next value, counting those that a waiting `next()` has
   * claimed. Assign it to seek, which pulls nothing.
   */
  get index(): number {
    return this.#cursor.index;
  }

  set index(index: number) {
    this.#cursor.seek(index);
    this.#seeks++;
  }

  /** The first index that this cursor may read: 0 unless `history` is set. */
  get oldest(): number {
    return this.#cursor.oldest;
  }

  /** How many values are known so far, `prefix` and released ones included. */
  get evaluated(): number {
    return this.#chunks.length;
  }

  /** Whether the source has reported its end. */
  get exhausted(): boolean {
    return this.#cache.exhausted;
  }

  /** The total count, if the source is exhausted or is a (typed) array. */
  get size(): number | undefined {
    return this.#cache.size;
  }

  /**
   * The value at the cursor, which advances unless there is none. Overlapping
   * calls get consecutive values, in call order.
   */
  next(): Promise<IteratorResult<T, undefined>> {
    const cursor = this.#cursor;
    const { index } = cursor;
    if (!cursor.ready(index)) return this.#claim(index);
    const value = this.#chunks.get(index);
    cursor.moveTo(index + 1);
    return Promise.resolve({ value, done: false });
  }

  /** Steps over `index` now, and steps back if no value comes. */
  #claim(index: number): Promise<IteratorResult<T, undefined>> {
    const cursor = this.#cursor;
    try {
      cursor.check(index);
    } catch (error) {
      return Promise.reject(error);
    }
    const seeks = this.#seeks;
    cursor.index++;
    return this.#cache.when(index, index, () => {
      if (seeks === this.#seeks) {
        if (index < this.#chunks.length) cursor.trail(index + 1);
        else cursor.index = Math.min(cursor.index, index);
      }
      return this.#cache.found(index)
        ? { value: this.#chunks.get(index), done: false }
        : { value: undefined, done: true };
    });
  }

  /** The index and value at the cursor, or `undefined` at the end. */
  get(): Promise<Indexed<T> | undefined> {
    const { index } = this.#cursor;
    return this.#read(index, () => ({ index, value: this.#chunks.get(index) }));
  }

  /** The value at `index + offset`, or `undefined` outside the sequence. */
  async peek(offset = 0): Promise<T | undefined> {
    const index = this.#cursor.offsetBy(offset);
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
    return new AsyncReiterator(this.#cursor.fork(index) as never);
  }

  /** Iterates indexes and values from the cursor on, advancing it. */
  async *indexed(): AsyncIterableIterator<Indexed<T>, undefined> {
    while (true) {
      const { index } = this.#cursor;
      const { done, value } = await this.next();
      if (done) return;
      yield { index, value };
    }
  }

  /** The value at `index`, or `undefined` past the end. O(1) once cached. */
  at(index: number): Promise<T | undefined> {
    return this.#read(index, () => this.#chunks.get(index));
  }

  /** Whether there is a value at `index`, pulling as far as that. */
  async has(index: number): Promise<boolean> {
    return await this.#read(index, () => true) ?? false;
  }

  /** What `read` returns once `index` is cached; `undefined` past the end. */
  async #read<R>(index: number, read: () => R): Promise<R | undefined> {
    if (this.#cursor.ready(index)) return read();
    this.#cursor.check(index);
    return await this.#cache.when(
      index,
      index,
      () => this.#cache.found(index) ? read() : undefined,
    );
  }

  /** The value at `index` if it is readable now. Never pulls or waits. */
  recall(index: number): T | undefined {
    return this.#cursor.recall(index);
  }

  /**
   * A copy of a range, clamped to the sequence. By default it is all that is
   * cached, and pulls nothing; `end = Infinity` reads to the end.
   */
  async slice(
    start: number = this.oldest,
    end: number = this.evaluated,
  ): Promise<V> {
    if (!this.#cursor.checkRange(start, end)) return this.#chunks.copy(0, 0);
    return await this.#cache.when(start, end - 1, () => {
      this.#cache.found(end - 1);
      return this.#chunks.copy(start, end);
    });
  }

  /**
   * The range of {@linkcode slice}, lazily, in pieces of up to 32,768 values.
   * With `type` they are views of the cache, so never write to one or transfer
   * its buffer. Without it they are copies.
   *
   * A piece waits only for its first value, so a slow source is not held back.
   */
  async *chunks(
    start: number = this.oldest,
    end: number = this.evaluated,
  ): AsyncIterableIterator<Readonly<V>, undefined> {
    const cache = this.#cache;
    while (this.#cursor.checkRange(start, end)) {
      const piece = await cache.when(
        start,
        start,
        () => cache.found(start) && this.#chunks.piece(start, end),
      );
      if (!piece) return;
      start += piece.length;
      yield piece;
    }
  }

  /**
   * A copy of the values at `indexes`, in that order: the fast way to do many
   * reads. An index past the end is a `RangeError`.
   */
  async gather(indexes: Block<number>): Promise<V> {
    const ready = this.#cursor.gatherReady(indexes);
    if (ready) return ready;
    const selection = this.#cursor.select(indexes);
    return await this.#cache.when(
      selection.low,
      selection.high,
      () => this.#cursor.gatherFilled(selection),
    );
  }

  /**
   * Rejects the waiting reads at once, and closes an unfinished source or
   * cancels a stream. Cached values stay readable. On a fork, it only gives up
   * the hold on history.
   *
   * The promise waits for the source's clean-up, unless a pull is in flight:
   * that may be stalled for good.
   */
  close(): Promise<void> {
    if (!this.#cursor.isFork) return this.#cache.close();
    this.#cursor.letGo();
    return Promise.resolve();
  }
}
