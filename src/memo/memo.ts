import { RollingCache } from "../cache/rolling_cache.ts";
import { SyncCache } from "../cache/sync_cache.ts";
import { isGeneratorFunction } from "../checks.ts";
import { Seat } from "../cursor/seat.ts";
import type { Hold } from "../history/hold.ts";
import { printAsSummary } from "../inspect.ts";
import {
  ITERABLE_OPTIONS,
  readOptions,
  RULE_OPTIONS,
} from "../cache/options.ts";
import { disposable, DISPOSE, setTag } from "../protocols.ts";
import { cursorOn, type Reiterator } from "../reiterator.ts";
import type { Store } from "../storage/store.ts";
import type { Block, MemoOptions, Source, Target } from "../types.ts";

/**
 * The rule of a recurrence: a function that computes value `n` of a sequence,
 * and may read the earlier values from `self`.
 *
 * @example A rule with its own base case
 * ```ts
 * import { memo, type Recurrence } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const factorial: Recurrence<number> = (n, self) => n ? n * self.at(n - 1) : 1;
 * assertEquals(memo(factorial).at(5), 120);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export type Recurrence<T, V = T[]> = (n: number, self: EndlessMemo<T, V>) => T;

/**
 * A {@linkcode Memo} whose `at` never gives `undefined` for "past the end". It
 * is the type of `self` in a rule. You may annotate any Memo with it, as your
 * promise that the sequence never ends.
 *
 * @example Two sequences that read each other
 * ```ts
 * import { type EndlessMemo, memo } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const even: EndlessMemo<boolean> = memo((n) => n === 0 || odd.at(n - 1));
 * const odd: EndlessMemo<boolean> = memo((n) => n !== 0 && even.at(n - 1));
 * assertEquals(even.at(10), true);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export interface EndlessMemo<T, V = T[]> extends Memo<T, V> {
  /**
   * The value at `index`. It computes as far as `index`, and takes O(1) time
   * once that is cached.
   *
   * @typeParam Never Leave it out. It only lets a Memo be assigned to this
   * type.
   * @throws {RangeError} If `index` is not a non-negative integer, or is
   * further than `limit` allows.
   * @throws {EvictedError} If `index` is below `oldest`.
   */
  at<Never = never>(index: number): T | NoInfer<Never>;
  // When a method has overloads, TypeScript compares them with their type
  // parameters read as `any`. That is why the `at` of a Memo matches the one
  // above.
  /**
   * The value at `index`. It computes as far as `index`, and takes O(1) time
   * once that is cached.
   *
   * @ignore
   */
  at(index: number): T | undefined;
}

/** Lets the classes in variants.ts reach a Memo's private cache. */
export let cacheOf: <T, V>(memo: Memo<T, V>) => SyncCache<T>;

/**
 * A lazy cached sequence that you read by index, made by {@linkcode memo}.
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
  readonly #cache: SyncCache<T>;
  readonly #store: Store<T>;
  #consumed = false;

  static {
    setTag(this, "Memo");
    printAsSummary(this);
    cacheOf = (memo) => memo.#cache;
  }

  /**
   * Users call {@linkcode memo}.
   *
   * @ignore
   */
  constructor(
    source: Source<T> | Recurrence<T, V>,
    options?: MemoOptions<T, V>,
  ) {
    this.#cache = createCache(source, options, this);
    this.#store = this.#cache.store;
  }

  /** What the rule keeps in memory. Unset without `history`. */
  get #hold(): Hold | undefined {
    return this.#cache.ruleHistory;
  }

  /**
   * The first index that can still be read. With the `history` option, it is
   * that far behind the last index that the rule was called for, and never
   * below the `oldest` option. Otherwise it is 0.
   */
  get oldest(): number {
    return this.#hold?.oldest ?? 0;
  }

  /**
   * How many values are known so far. It counts those of `prefix`, and all
   * those below `oldest`.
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
   * known once the source is exhausted, and from the start if the source is an
   * array or a typed array.
   */
  get size(): number | undefined {
    return this.#cache.size();
  }

  /**
   * The value at `index`, or `undefined` past the end. It pulls as far as
   * `index`, and takes O(1) time once that is cached.
   *
   * @throws {RangeError} If `index` is not a non-negative integer, or is
   * further than `limit` allows.
   * @throws {EvictedError} If `index` is below `oldest`.
   */
  at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) return store.getPlain(index);
    return this.#cache.endOrThrow(index);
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
   * Iterates over the cached values from `start` on, in read-only pieces of up
   * to 32,768 values.
   *
   * @deprecated With one argument, it is easily taken for the built-in
   * `chunks(size)`. Write `chunks(start, end)`, or `drop(0).chunks(size)` on a
   * cursor for the built-in helper.
   */
  chunks(start: number): IteratorObject<Readonly<V>, undefined>;
  /**
   * Iterates lazily over the values from `start` up to `end`, in read-only
   * pieces of up to 32,768 values.
   *
   * With the `type` option, a piece may be a view of the cache, so never write
   * to it or transfer its buffer. Without `type`, each piece is a copy.
   *
   * If none of a piece is cached, the whole piece is pulled.
   *
   * @param [start=this.oldest] The first index.
   * @param [end=this.evaluated] The index after the last. The default pulls
   * nothing, and `Infinity` reads to the end of the source.
   * @throws {RangeError} If a bound is not a non-negative integer, or the range
   * needs more values than `limit` allows.
   * @throws {EvictedError} If `start` is below `oldest`.
   */
  chunks(start?: number, end?: number): IteratorObject<Readonly<V>, undefined>;
  /** @ignore */
  chunks(start?: number, end?: number): IteratorObject<Readonly<V>, undefined> {
    return this[Symbol.iterator]().chunks(start, end);
  }

  /**
   * A copy of the values at `indexes`, in that order. It is faster than calling
   * `at` for each index.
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
   * them, it pulls up to the answer and no further.
   *
   * @param target A value to compare with by `>=`, or a predicate that is false
   * up to some index and true from there on.
   * @throws {TypeError} If the predicate returns a promise.
   */
  bisect(target: Target<T>): number {
    return this.#cache.bisect(target, this.#hold);
  }

  /**
   * Makes a new cursor at index 0 on the same cache, so every loop starts at
   * the beginning.
   */
  [Symbol.iterator](): Reiterator<T, V> {
    return cursorOn(new Seat(this.#cache));
  }

  /**
   * Splits the sequence in two: `values` is a copy of what is cached, and
   * `rest` is an iterator over exactly what follows.
   *
   * `rest` is the source's own iterator, so it is iterable if that iterator is.
   * The Memo stops pulling from it, and no longer closes it.
   *
   * If the source has already stopped, `rest` is a cursor on this Memo that
   * ends or throws as the source did. For a recurrence, it is a cursor that
   * goes on computing.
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
    this.#consumed = true;
    return {
      values: this.slice(),
      rest: iterator
        ? disposable(iterator as IterableIterator<T>)
        : cursorOn<T, V>(new Seat(this.#cache)).fork(this.evaluated),
    };
  }

  /**
   * Closes the source, unless it has already ended or been closed. Cached
   * values stay readable, and a read that needs more throws.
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

function createCache<T, V>(
  source: Source<T> | Recurrence<T, V>,
  options: MemoOptions<T, V> | undefined,
  self: object,
): SyncCache<T> {
  // A generator function is not a rule. It is treated as a source below, where
  // the error tells the user to call it first.
  if (
    typeof source === "function" &&
    !isGeneratorFunction(source)
  ) {
    const settings = readOptions(options, RULE_OPTIONS);
    return settings.history === undefined
      ? new SyncCache(source, settings, false, self)
      : new RollingCache(source, settings, false, self);
  }
  if (options?.history !== undefined) {
    throw new TypeError(
      'Cannot use option "history" with an iterable: a Memo takes it only ' +
        "for a recurrence, so use a Reiterator",
    );
  }
  return new SyncCache(source, readOptions(options, ITERABLE_OPTIONS), false);
}
