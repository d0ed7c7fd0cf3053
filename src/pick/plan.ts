// Which positions to pick from a source, and in what order to hand them out.

import { checkIndex, checkOptionNames, invalid, show } from "../checks.ts";
import { type Closable, closeQuietly, type Puller } from "../source/puller.ts";
import * as puller from "../source/puller.ts";
import { open } from "../source/sync.ts";
import type { MultiNthOptions, Source } from "../types.ts";

// A local copy is faster, because V8 loads an import again at each use.
const END: typeof puller.END = puller.END;

/**
 * The most indexes in a list. A plain array that is much longer makes an engine
 * throw or crash.
 */
const LONGEST = 100_000_000;

/**
 * Decides what `multiNth` picks, and leaves the pulling to its caller. For each
 * index, the caller:
 *
 * 1. calls `advance()`;
 * 2. while `gap` is not negative, skips that many values and calls `keep`;
 * 3. hands out `value`.
 */
export interface Plan<T> extends Closable {
  /** Moves on to the next index; false if there is none. */
  advance(): boolean;
  /** How many values to skip before the next to keep. */
  readonly gap: number;
  keep(value: T): void;
  readonly value: T;
}

export function planPicks<T>(
  indexes: Source<number>,
  options: MultiNthOptions = {},
  names = ["order"],
): Plan<T> {
  checkOptionNames(options, names);
  const { order = "increasing" } = options;
  if (order === "increasing") return new InOrder(open(indexes, "indexes"));
  if (order === "any") return new AnyOrder(listIndexes(indexes));
  throw invalid(
    order,
    "string",
    `Cannot use ${show(order)} as order: expected "increasing" or "any"`,
  );
}

/** Reads the indexes lazily, and keeps one value. */
class InOrder<T> implements Plan<T> {
  gap = 0;
  value!: T;
  readonly #indexes: Puller<number>;
  #index = -1;

  constructor(indexes: Puller<number>) {
    this.#indexes = indexes;
  }

  advance(): boolean {
    const index = this.#indexes.pull();
    if (index === END) return false;
    checkIndex(index, "pick");
    checkOrder(this.#index, index);
    this.gap = index - this.#index - 1;
    this.#index = index;
    return true;
  }

  keep(value: T): void {
    this.value = value;
    this.gap = -1;
  }

  close(): void {
    this.#indexes.close();
  }
}

/**
 * Takes indexes in any order, and keeps each value that they ask for. It uses
 * sorted arrays, because a Map holds at most 2^24 entries.
 */
class AnyOrder<T> implements Plan<T> {
  readonly #indexes: number[];
  /** The indexes, going up and without repeats. */
  readonly #stops: Float64Array;
  /** The value at each stop that was passed. */
  readonly #kept: T[] = [];
  #turn = 0;
  /** The place in `#stops` of the index that is wanted now. */
  #wanted = 0;

  constructor(indexes: number[]) {
    const stops = new Float64Array(indexes).sort();
    let count = 0;
    for (const stop of stops) {
      if (stop !== stops[count - 1]) stops[count++] = stop;
    }
    this.#indexes = indexes;
    this.#stops = stops.subarray(0, count);
  }

  advance(): boolean {
    const index = this.#indexes[this.#turn++];
    if (index === undefined) return false;
    this.#wanted = placeOf(index, this.#stops);
    return true;
  }

  get gap(): number {
    const next = this.#kept.length;
    if (next > this.#wanted) return -1;
    return this.#stops[next]! - (next ? this.#stops[next - 1]! + 1 : 0);
  }

  keep(value: T): void {
    this.#kept.push(value);
  }

  get value(): T {
    return this.#kept[this.#wanted]!;
  }

  close(): void {
    this.#kept.length = 0;
  }
}

/** Where `index` is in a list that goes up. */
function placeOf(index: number, stops: Float64Array): number {
  let low = 0;
  for (let high = stops.length; low < high;) {
    const middle = low + high >> 1;
    if (stops[middle]! >= index) high = middle;
    else low = middle + 1;
  }
  return low;
}

function checkOrder(previous: number, index: number): void {
  if (index >= previous) return;
  throw new RangeError(
    `Cannot pick index ${index} after index ${previous}: ` +
      `indexes must not go down, so sort them or pass { order: "any" }`,
  );
}

function listIndexes(indexes: Source<number>): number[] {
  const source = open(indexes, "indexes");
  const list: number[] = [];
  try {
    // Adding 0 turns -0 into 0.
    for (let index; (index = source.pull()) !== END; list.push(index + 0)) {
      checkIndex(index, "pick");
      if (list.length < LONGEST) continue;
      throw new RangeError(
        `Cannot list more than ${LONGEST} indexes: the list must be finite`,
      );
    }
  } finally {
    closeQuietly(source);
  }
  return list;
}

/**
 * Checks a finite list of indexes for {@linkcode multiNth}, and returns a
 * frozen copy of it. Use it to learn of a bad index at once, and not in the
 * middle of the picking.
 *
 * @example A good list and a bad one
 * ```ts
 * import { increasing } from "@reiterator/reiterator";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * assertEquals(increasing([1, 1, 4]), [1, 1, 4]);
 * assertThrows(() => increasing([4, 1]), RangeError, "index 1 after index 4");
 * ```
 *
 * @throws {RangeError} If an index is not a non-negative integer, or is lower
 * than the one before it.
 */
export function increasing(indexes: Source<number>): readonly number[] {
  const list = listIndexes(indexes);
  for (let i = 1; i < list.length; i++) checkOrder(list[i - 1]!, list[i]!);
  return Object.freeze(list);
}
