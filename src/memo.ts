import { RollingCache } from "./cache/rolling_cache.ts";
import { SyncCache } from "./cache/sync_cache.ts";
import { isGeneratorFunction } from "./checks.ts";
import type { Hold } from "./history/hold.ts";
import { INSPECT, summary } from "./inspect.ts";
import { KEEP_ALL_OPTIONS, readOptions } from "./options.ts";
import { disposable, DISPOSE } from "./protocols.ts";
import { cursorOn, type Reiterator } from "./reiterator.ts";
import type { Store } from "./storage/store.ts";
import type {
  Block,
  MemoOptions,
  Source,
  Target,
  TypedArray,
  TypedArrayConstructor,
} from "./types.ts";

/**
 * The rule of a recurrence. It computes value `n`, and may read earlier values
 * from `self`.
 */
export type Recurrence<T, V = T[]> = (n: number, self: EndlessMemo<T, V>) => T;

/**
 * A {@linkcode Memo} whose `at` always gives a value. It is the type of `self`
 * in a rule. You may annotate any Memo with it, as your promise that the
 * sequence never ends.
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
 * @typeParam T The values.
 * @typeParam V The array that bulk reads return: that of `type`, else `T[]`.
 */
export interface EndlessMemo<T, V = T[]> extends Memo<T, V> {
  /** The value at `index`, computing as far as that. O(1) once cached. */
  at<Erased = never>(index: number): T | NoInfer<Erased>;
  // Overloads are compared with `Erased` erased, so any Memo can be assigned.
  /** The same read, as a Memo declares it. */
  at(index: number): T | undefined;
}

/** Lets the subclass below reach a Memo's private cache. */
let cacheOf: <T, V>(memo: Memo<T, V>) => SyncCache<T>;

/**
 * A lazy cached sequence without a cursor, made by {@linkcode memo}.
 *
 * @typeParam T The values.
 * @typeParam V The array that bulk reads return: that of `type`, else `T[]`.
 */
export class Memo<T, V = T[]> {
  readonly #cache: SyncCache<T>;
  readonly #store: Store<T>;
  #consumed = false;

  static {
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

  /** Only with `history`. */
  get #hold(): Hold | undefined {
    return this.#cache.holds?.ofRule;
  }

  /**
   * The first index that can still be read. With `history`, it is that far
   * behind the last index that the rule was called for. Otherwise it is 0.
   */
  get oldest(): number {
    return this.#hold?.oldest ?? 0;
  }

  /** How many values are known so far, `prefix` included. */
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

  /** The value at `index`, or `undefined` past the end. O(1) once cached. */
  at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) return store.getPlain(index);
    return this.#cache.endOrThrow(index);
  }

  /** Whether there is a value at `index`, pulling as far as that. */
  has(index: number): boolean {
    return this.#cache.has(index, this.#hold);
  }

  /** The value at `index` if it is cached. Never pulls. */
  recall(index: number): T | undefined {
    return this.#cache.recall(index, this.#hold);
  }

  /** A copy of a range: see {@linkcode Reiterator.slice}. */
  slice(start: number = this.oldest, end: number = this.evaluated): V {
    return this.#cache.slice(start, end, this.#hold);
  }

  /**
   * The pieces from `start` to the end of what is cached.
   *
   * @deprecated It reads like the built-in `chunks(size)`. Write
   * `chunks(start, end)`, or `drop(0).chunks(size)` on a cursor for the built-in helper.
   */
  chunks(start: number): IteratorObject<Readonly<V>, undefined>;
  /** A range in read-only pieces: see {@linkcode Reiterator.chunks}. */
  chunks(start?: number, end?: number): IteratorObject<Readonly<V>, undefined>;
  chunks(start?: number, end?: number): IteratorObject<Readonly<V>, undefined> {
    return this[Symbol.iterator]().chunks(start, end);
  }

  /** A copy of the values at `indexes`: see {@linkcode Reiterator.gather}. */
  gather(indexes: Block<number>): V {
    return this.#cache.gather(indexes, this.#hold);
  }

  /** Search by value: see {@linkcode Reiterator.bisect}. */
  bisect(target: Target<T>): number {
    return this.#cache.bisect(target, this.#hold);
  }

  /** A new cursor at index 0, on the same cache. */
  [Symbol.iterator](): Reiterator<T, V> {
    return cursorOn(this.#cache);
  }

  /**
   * A copy of the cached values, and an iterator of exactly what follows them.
   *
   * `rest` is the source's own iterator, and so is iterable if that is. The
   * Memo stops pulling it and no longer closes it. For a recurrence, or a
   * source that has stopped, `rest` is a cursor on this Memo instead, so it
   * goes on computing, or ends or throws as the source did.
   *
   * ```ts
   * import { memo } from "@reiterator/reiterator";
   * import { assertEquals } from "@std/assert";
   *
   * const letters = memo("abcd");
   * letters.at(1);
   * const { values, rest } = letters.consume();
   * assertEquals([values, [...rest]], [["a", "b"], ["c", "d"]]);
   * ```
   */
  consume(): { values: V; rest: IterableIterator<T> & Disposable } {
    const iterator = this.#cache.detach();
    this.#consumed = true;
    return {
      values: this.slice(),
      rest: iterator
        ? disposable(iterator as IterableIterator<T>)
        : cursorOn<T, V>(this.#cache).fork(this.evaluated),
    };
  }

  /**
   * Closes an unfinished source, once. Cached values stay readable, and a read
   * that needs more throws.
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

  /** @ignore */
  private [INSPECT](): object {
    return summary("Memo", this);
  }
}

/**
 * A Memo with `type` or `history` has an `at` of its own. V8 learns about each
 * function separately, so these options then cost a plain Memo nothing.
 */
class GeneralMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.store;
  readonly #hold = this.#cache.holds?.ofRule;

  override at(index: number): T | undefined {
    const store = this.#store;
    const hold = this.#hold;
    if (
      (Number.isInteger(index) && index < store.length &&
        index >= (hold === undefined ? 0 : hold.start)) ||
      this.#cache.fill(index, hold) >= 0
    ) return store.get(index);
    return this.#cache.endOrThrow(index, hold);
  }
}

function createCache<T, V>(
  source: Source<T> | Recurrence<T, V>,
  options: MemoOptions<T, V> | undefined,
  self: object,
): SyncCache<T> {
  // An uncalled generator function goes on as a source, to get its hint.
  if (
    typeof source === "function" &&
    !isGeneratorFunction(source)
  ) {
    const settings = readOptions(options);
    return settings.history === undefined
      ? new SyncCache(source, settings, false, self)
      : new RollingCache(source, settings, self);
  }
  if (options?.history !== undefined) {
    throw new TypeError(
      'Cannot use option "history" with an iterable: it is only ' +
        "for a recurrence, so use a Reiterator",
    );
  }
  return new SyncCache(source, readOptions(options, KEEP_ALL_OPTIONS), false);
}

/**
 * Caches a recurrence, an iterable or an iterator as a {@linkcode Memo}: a lazy
 * sequence that you read by index.
 *
 * A recurrence is a rule that computes value `n` from earlier values. The Memo
 * calls it once for each `n`, in rising order from the end of `prefix`, so even
 * a far index needs no deep stack. With `history`, a recurrence runs in
 * constant memory.
 *
 * @example A recurrence
 * ```ts
 * import { memo } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const sums = memo((n, self) => self.at(n - 1) + n, { prefix: [0] });
 * assertEquals(sums.at(100_000), 5_000_050_000);
 * ```
 *
 * @example An iterator that can be read twice
 * ```ts
 * import { memo } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const keys = memo(new Map([["a", 1], ["b", 2]]).keys());
 * assertEquals([...keys, ...keys], ["a", "b", "a", "b"]);
 * ```
 *
 * @param source A rule, or an iterable or iterator that gives the values.
 * @throws {TypeError} If `source` is asynchronous, or if `history` is given
 * with an iterable. Use an AsyncReiterator or a Reiterator for those.
 */
export function memo<T>(
  source: Source<T> | Recurrence<T>,
  options?: MemoOptions<T> & { type?: undefined },
): Memo<T>;
/**
 * Caches a recurrence as a {@linkcode Memo}, in the typed array that `type`
 * names. The rule computes value `n`, and may read earlier values from `self`.
 *
 * @example One byte for each value
 * ```ts
 * import { memo } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const bits = memo((n, self) => n && self.at(n >> 1) + n % 2, {
 *   type: Uint8Array,
 * });
 * assertEquals(bits.slice(5, 8), Uint8Array.of(2, 2, 3));
 * ```
 */
export function memo<V extends TypedArray>(
  rule: Recurrence<V[number], V>,
  options: MemoOptions<V[number], V> & { type: TypedArrayConstructor<V> },
): Memo<V[number], V>;
/**
 * Caches a recurrence, an iterable or an iterator as a {@linkcode Memo}, in the
 * typed array that `type` names. Bulk reads such as `slice` return that array.
 */
export function memo<V extends TypedArray>(
  source: Source<V[number]> | Recurrence<V[number], V>,
  options: MemoOptions<V[number], V> & { type: TypedArrayConstructor<V> },
): Memo<V[number], V>;
/**
 * Caches a recurrence, an iterable or an iterator as a {@linkcode Memo}. This
 * form is for a call that has both a `type` option and a type argument for the
 * values, or whose options may or may not have a `type`.
 */
export function memo<T, V = TypedArray<T>>(
  source: Source<T> | Recurrence<T, V>,
  options?: MemoOptions<T, V>,
): Memo<T, V>;
export function memo<T, V>(
  source: Source<T> | Recurrence<T, V>,
  options?: MemoOptions<T, V>,
): Memo<T, V> {
  return options?.type || options?.history !== undefined
    ? new GeneralMemo(source, options)
    : new Memo(source, options);
}
