import { BISECT } from "../cache/bisect.ts";
import { INDEX_OF } from "../cache/index_of.ts";
import type { SyncReads } from "../cache/interfaces.ts";
import type { Settings } from "../cache/options.ts";
import { runSearch } from "../cache/search.ts";
import type { CheckpointCache } from "../checkpoint/checkpoint_cache.ts";
import { Seat } from "../cursor/seat.ts";
import type { Hold } from "../history/hold.ts";
import { printAsSummary } from "../inspect.ts";
import { disposable, DISPOSE, setTag } from "../protocols.ts";
import { cursorOn, type Reiterator } from "../reiterator.ts";
import { writeSnapshot } from "../snapshot/write.ts";
import { createList } from "../storage/list.ts";
import type { Store } from "../storage/store.ts";
import type { Block, Snapshot, Source, Target } from "../types.ts";
import { createCache } from "./open.ts";

/**
 * The rule of a recurrence: a function that computes value `n` of a sequence,
 * and may read the earlier values from `self`. Whatever it returns is a value,
 * even `undefined`. To end the sequence, give the `size` option, or write it as a
 * generator.
 *
 * @example A rule with its own base case
 * ```ts
 * import { type Recurrence, recurrence } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const factorial: Recurrence<number> = (n, self) => n ? n * self.at(n - 1) : 1;
 * assertEquals(recurrence(factorial).at(5), 120);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export type Recurrence<T, V = T[]> = (n: number, self: EndlessMemo<T, V>) => T;

/**
 * A {@linkcode Memo} whose `at` has no `undefined` in its type for "past the end".
 * It is what {@linkcode recurrence} and {@linkcode simulation} return, and the type of
 * `self` in a rule. You may annotate any Memo with it, as your promise that the
 * sequence never ends.
 *
 * With the `size` option, `at` does give `undefined` past the end. As with an
 * array's index, this type does not show that. {@linkcode memo} gives one that does.
 *
 * @example Two sequences that read each other
 * ```ts
 * import { type EndlessMemo, recurrence } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const even: EndlessMemo<boolean> = recurrence((n) => !n || odd.at(n - 1));
 * const odd: EndlessMemo<boolean> = recurrence((n) => !!n && even.at(n - 1));
 * assertEquals(even.at(10), true);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export interface EndlessMemo<T, V = T[]> extends Memo<T, V> {
  /**
   * The value at `index`. Its type leaves out the `undefined` that comes past the
   * end of a sequence with `size`. See {@linkcode Reiterator.prototype.at}.
   *
   * @typeParam Never Leave it out. It only lets a Memo be assigned to this
   * type.
   */
  at<Never = never>(index: number): T | NoInfer<Never>;
  // When a method has overloads, TypeScript compares them with their type
  // parameters read as `any`. That is why the `at` of a Memo matches the one
  // above.
  /**
   * The value at `index`.
   *
   * @ignore
   */
  at(index: number): T | undefined;
}

const EMPTY: Store<never> = createList(undefined, 0);

/** Lets the classes in variants.ts reach a Memo's private cache. */
export let cacheOf: <T, V>(memo: Memo<T, V>) => SyncReads<T>;

/**
 * A lazy cached sequence that you read by index, made by
 * {@linkcode recurrence}, {@linkcode simulation} or {@linkcode memo}.
 *
 * It pulls each value from its source, or computes it with its rule, when a
 * read first needs it. Unlike a {@linkcode Reiterator} it has no cursor, so
 * every loop over it starts at index 0.
 *
 * @example Index, search and slice
 * ```ts
 * import { memo } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const squares = memo((n) => n * n);
 * assertEquals(squares.at(12), 144);
 * assertEquals(squares.bisect(50), 8);
 * assertEquals(squares.slice(1, 4), [1, 4, 9]);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export class Memo<T, V = T[]> {
  readonly #cache: SyncReads<T>;
  /** The store if it has neither `type` nor `history`, and else an empty one. */
  readonly #plain: Store<T>;
  /** The cursors of a Memo hold and close nothing, so they can share one seat. */
  #seat: Seat<SyncReads<T>> | undefined;
  #consumed = false;

  static {
    setTag(this, "Memo");
    printAsSummary(this, (memo, index) => memo.#cache.isInMemory(index));
    cacheOf = (memo) => memo.#cache;
  }

  /**
   * Users call {@linkcode memo}.
   *
   * @ignore
   */
  constructor(
    source: Source<T> | Recurrence<T, V> | CheckpointCache<T>,
    settings: Settings,
  ) {
    const cache = this.#cache = createCache(source, settings, this);
    const store = cache.arrays();
    this.#plain = !store || store.type || cache.ruleHold ? EMPTY : store;
  }

  /** What the rule keeps in memory. Unset without `history`. */
  get #hold(): Hold | undefined {
    return this.#cache.ruleHold;
  }

  /**
   * The first index that can still be read. With the `history` option, it is
   * that far behind the last index that the rule was called for, and never
   * below the `oldest` option or the first value of a snapshot that was resumed.
   * With `checkpoint` too, it stays at that option. Otherwise it is 0.
   */
  get oldest(): number {
    return this.#hold?.oldest ?? 0;
  }

  /**
   * How many values are known so far. It counts those of `prefix`, and all
   * those below `oldest`.
   */
  get evaluated(): number {
    return this.#cache.store.length;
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
   * The value at `index`, or `undefined` past the end. It pulls as far as
   * `index`. See {@linkcode Reiterator.prototype.at}.
   */
  at(index: number): T | undefined {
    const store = this.#plain;
    // A miss ends in the same read as a hit. If it gave a value of its own, V8
    // would have to box every float.
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      (store !== EMPTY && this.#cache.fill(index) >= 0)
    ) {
      return store.chunks === undefined
        ? store.tail[index] as T
        : store.getPlain(index);
    }
    return this.#cache.at(index);
  }

  /**
   * Whether there is a value at `index`. It pulls as far as `index` to find
   * out. See {@linkcode Reiterator.prototype.has}.
   */
  has(index: number): boolean {
    return this.#cache.has(index, this.#hold);
  }

  /**
   * The value at `index` if it is cached, or else `undefined`. It never pulls,
   * so with `checkpoint` it gives only the prefix and the stretches in memory.
   * See {@linkcode Reiterator.prototype.recall}.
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
  slice(start: number = this.oldest, end: number = this.evaluated): V {
    return this.#cache.slice(start, end, this.#hold);
  }

  /**
   * Iterates lazily over the values from `start` up to `end`, in read-only
   * pieces. See {@linkcode Reiterator.prototype.chunks}.
   */
  chunks(
    ...range: [] | [start: number | undefined, end: number | undefined]
  ): IteratorObject<Readonly<V>, undefined> {
    return this[Symbol.iterator]().chunks(...range);
  }

  /**
   * A copy of the values at `indexes`, in that order. See
   * {@linkcode Reiterator.prototype.gather}.
   */
  gather(indexes: Block<number>): V {
    return this.#cache.gather(indexes, this.#hold);
  }

  /**
   * The first index whose value reaches `target`, in a sequence that never goes
   * down. See {@linkcode Reiterator.prototype.bisect}.
   */
  bisect(target: Target<T>): number {
    const oldest = this.#hold?.oldest ?? 0;
    return runSearch(this.#cache, BISECT, target, oldest, Infinity, this.#hold);
  }

  /**
   * The first index from `start` on, and below `end`, whose value passes
   * `predicate`, or else -1. See {@linkcode Reiterator.prototype.indexOf}.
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
    this: Memo<unknown, ArrayBufferView>,
    target: NoInfer<Block<T> | T>,
    start?: number,
    end?: number,
  ): number;
  /**
   * The first index from `start` on, and below `end`, whose value is `target`, or
   * else -1. With the `type` option, `target` may be several values in a row. See
   * {@linkcode Reiterator.prototype.indexOf}.
   *
   * Without the `size` option a rule never ends. So give an `end`, or a search for
   * a value that it never gives runs up to `limit`, or for ever with `history`.
   *
   * @param [start=this.oldest] The first index to look at.
   * @param [end=Infinity] The first index that cannot be the answer.
   */
  indexOf(target: T, start?: number, end?: number): number;
  /** @ignore */
  indexOf(
    target: unknown,
    start: number = this.oldest,
    end = Infinity,
  ): number {
    return runSearch(this.#cache, INDEX_OF, target, start, end, this.#hold);
  }

  /**
   * Makes a new cursor at index 0 on the same cache. Where the runtime has the
   * built-in iterator helpers, this is the way to them.
   *
   * @example The first few values
   * ```ts
   * import { memo } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const squares = memo((n) => n * n);
   * assertEquals([...squares.values().take(4)], [0, 1, 4, 9]);
   * ```
   */
  values(): Reiterator<T, V> {
    return this[Symbol.iterator]();
  }

  /**
   * Makes a new cursor at index 0 on the same cache, so every loop starts at
   * the beginning.
   */
  [Symbol.iterator](): Reiterator<T, V> {
    return cursorOn(this.#seat ??= new Seat(this.#cache));
  }

  /**
   * Splits the sequence in two: `values` is a copy of what is cached, and
   * `rest` is an iterator over exactly what follows.
   *
   * `rest` is the source's own iterator, so it is iterable if that iterator is.
   * The Memo stops pulling from it, and no longer closes it. `values` ends with
   * any value that was set aside at `limit`. A generator that reads its own Memo
   * sees only the values that were cached before this call.
   *
   * If the source has already stopped, `rest` is a cursor on this Memo that
   * ends or throws as the source did. For a recurrence, it is a cursor that
   * goes on computing, and ignores `close()`. `limit` still applies to it, so a
   * value that was set aside is not in `values`, and `rest` throws there.
   *
   * @example Take back an iterator
   * ```ts
   * import { memo } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = memo("abcd");
   * letters.at(1);
   * const { values, rest } = letters.consume();
   * assertEquals(values, ["a", "b"]);
   * assertEquals([...rest], ["c", "d"]);
   * ```
   *
   * @throws {Error} If the source calls it while producing a value.
   */
  consume(): { values: V; rest: IterableIterator<T> & Disposable } {
    const iterator = this.#cache.detach();
    const values = this.slice();
    this.#cache.barRetry();
    this.#consumed = true;
    return {
      values,
      rest: iterator
        ? disposable(iterator as IterableIterator<T>)
        : cursorOn<T, V>(new Seat(this.#cache)).fork(this.evaluated),
    };
  }

  /**
   * Saves a recurrence as plain data. Given that as its `resume` option, a new
   * Memo reads like one that has computed the first `end` values. So it can go on
   * in a later run, in another thread, or along another path.
   *
   * A snapshot has every value, or with `history` the last `history` values. With
   * `checkpoint` it has the prefix and the last values of each stretch, and
   * every old term can be read again after a resume.
   *
   * It computes no new value, though with `checkpoint` and a lower `end` it may
   * replay one stretch. That stops at `end`, so the rule's input may already
   * have changed from there on. It works after `close()` and after a failure,
   * and saves neither. {@linkcode Snapshot} says how it can be stored.
   *
   * A simulation keeps the whole blocks before `end`, and calls no `fill`.
   *
   * @example Keep the work between runs
   * ```ts
   * import { type Recurrence, recurrence } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const rule: Recurrence<number> = (n, self) => self.at(n - 1) + n;
   * const options = { prefix: [0], history: 1, checkpoint: 1024 };
   * const sums = recurrence(rule, options);
   * sums.at(1_000_000);
   * const text = JSON.stringify(sums.snapshot());
   *
   * const later = recurrence(rule, { ...options, resume: JSON.parse(text) });
   * assertEquals([later.evaluated, later.at(100)], [1_000_001, 5050]);
   * ```
   *
   * @param [end=this.evaluated] The index after the last value. The resumed rule
   * is first called for this index, even if the prefix was longer.
   * @throws {TypeError} If the source is an iterable or an async rule, or if the
   * Memo's own rule calls it.
   * @throws {RangeError} If `end` is above `evaluated`, or if the snapshot
   * would have over 100,000,000 values.
   * @throws {EvictedError} If there is `history` and no `checkpoint`, and the
   * `history` values before `end` have been released.
   */
  snapshot(end: number = this.evaluated): Snapshot<T> {
    const cache = this.#cache;
    const contents = cache.contents(end);
    return writeSnapshot(
      contents,
      cache.origin?.upTo(end, contents, (from, to) => cache.slice(from, to)),
    );
  }

  /**
   * Clears the error of a sequence that has failed, and says whether it did. A
   * rule takes no `reopen`: the next read calls it for that index again. See
   * {@linkcode Reiterator.prototype.retry}.
   *
   * If a rule failed because it read another Memo that had failed, retry both. A
   * rejected promise from an async rule is a value, so there is nothing to retry.
   */
  retry(reopen?: (index: number) => Source<T>): boolean {
    return this.#cache.retry(reopen);
  }

  /**
   * Closes the source. Cached values stay readable. See
   * {@linkcode Reiterator.prototype.close}.
   */
  close(): void {
    if (!this.#consumed) this.#cache.close();
  }

  /** Calls `close()` at the end of a `using` block. */
  [Symbol.dispose](): void;
  /** @ignore */
  [DISPOSE](): void {
    this.close();
  }
}
