import { Cursor } from "./cache/cursor.ts";
import { INSPECT, summary } from "./inspect.ts";
import { MEMO_OPTIONS, readOptions } from "./options.ts";
import { type Reiterator, wrap } from "./reiterator.ts";
import { isGeneratorFunction } from "./source/sync.ts";
import { SyncCache } from "./cache/sync_cache.ts";
import type {
  Block,
  MemoOptions,
  Source,
  TypedArray,
  TypedArrayConstructor,
} from "./types.ts";

/** The key of a field that is `declare`d for speed: see Cursor. */
const ROOT = Symbol("root");

/** Computes value `n`, and may read every earlier one from `self`. */
export type Recurrence<T, V = T[]> = (n: number, self: Memo<T, V>) => T;

/**
 * A lazy cached sequence without a cursor, made by {@linkcode memo}.
 *
 * @typeParam T The values.
 * @typeParam V The array that bulk reads return: that of `type`, else `T[]`.
 */
export class Memo<T, V = T[]> {
  readonly #cache: SyncCache<T, V>;
  declare private readonly [ROOT]: Reiterator<T, V>;
  readonly #isRecurrence: boolean;
  #consumed = false;

  /** Use {@linkcode memo}. */
  constructor(
    source: Source<T> | Recurrence<T, V>,
    options?: MemoOptions<T, V>,
  ) {
    const settings = readOptions(options, MEMO_OPTIONS);
    // An uncalled generator function goes on as a source, to get its hint.
    this.#isRecurrence = typeof source === "function" &&
      !isGeneratorFunction(source);
    if (this.#isRecurrence) {
      const compute = source as Recurrence<T, V>;
      let n = settings.prefix.length;
      source = { next: () => ({ value: compute(n++, this), done: false }) };
    }
    this.#cache = new SyncCache(source as Source<T>, settings);
    this[ROOT] = wrap(new Cursor(this.#cache));
  }

  /** How many values are known so far, `prefix` included. */
  get evaluated(): number {
    return this[ROOT].evaluated;
  }

  /** Whether the source has reported its end. */
  get exhausted(): boolean {
    return this[ROOT].exhausted;
  }

  /** The total count, if the source is exhausted or is a (typed) array. */
  get size(): number | undefined {
    return this[ROOT].size;
  }

  /** The value at `index`, or `undefined` past the end. O(1) once cached. */
  at(index: number): T | undefined {
    return this[ROOT].at(index);
  }

  /** Whether there is a value at `index`, pulling as far as that. */
  has(index: number): boolean {
    return this[ROOT].has(index);
  }

  /** The value at `index` if it is cached. Never pulls. */
  recall(index: number): T | undefined {
    return this[ROOT].recall(index);
  }

  /** A copy of a range: see {@linkcode Reiterator.slice}. */
  slice(start?: number, end?: number): V {
    return this[ROOT].slice(start, end);
  }

  /** A range in read-only pieces: see {@linkcode Reiterator.chunks}. */
  chunks(start?: number, end?: number): IteratorObject<Readonly<V>, undefined> {
    return this[ROOT].chunks(start, end);
  }

  /** A copy of the values at `indexes`: see {@linkcode Reiterator.gather}. */
  gather(indexes: Block<number>): V {
    return this[ROOT].gather(indexes);
  }

  /** A new cursor at index 0, on the same cache. */
  [Symbol.iterator](): Reiterator<T, V> {
    return this[ROOT].fork(0);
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
  consume(): { values: V; rest: IterableIterator<T> } {
    const iterator = this.#isRecurrence ? undefined : this.#cache.detach();
    this.#consumed = true;
    return {
      values: this.slice(),
      rest: iterator as IterableIterator<T> ?? this[ROOT].fork(this.evaluated),
    };
  }

  /**
   * Closes an unfinished source, once. Cached values stay readable, and a read
   * that needs more throws.
   */
  close(): void {
    if (!this.#consumed) this[ROOT].close();
  }

  /** {@linkcode close}, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [INSPECT](): object {
    return summary("Memo", this);
  }
}

/**
 * Caches an iterable, an iterator or a recurrence as a sequence. A recurrence
 * is filled from the bottom up, from the end of `prefix`, so it needs no deep
 * stack.
 *
 * ```ts
 * import { memo } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const sums = memo((n, self) => self.at(n - 1)! + n, { prefix: [0] });
 * assertEquals(sums.at(100_000), 5_000_050_000);
 * ```
 */
export function memo<T>(
  source: Source<T> | Recurrence<T>,
  options?: MemoOptions<T> & { type?: undefined },
): Memo<T>;
/** With a `type`, which gives both the values and the bulk reads their types. */
export function memo<V extends TypedArray>(
  source: Source<V[number]> | Recurrence<V[number], V>,
  options: MemoOptions<V[number], V> & { type: TypedArrayConstructor<V> },
): Memo<V[number], V>;
/** With a `type` and a type argument for the values. */
export function memo<T, V = TypedArray<T>>(
  source: Source<T> | Recurrence<T, V>,
  options?: MemoOptions<T, V>,
): Memo<T, V>;
export function memo<T, V>(
  source: Source<T> | Recurrence<T, V>,
  options?: MemoOptions<T, V>,
): Memo<T, V> {
  return new Memo(source, options);
}
