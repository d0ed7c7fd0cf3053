// Which positions to pick from a source, and in what order to hand them out.

import { checkIndex, checkOptionNames, invalid, show } from "../checks.ts";
import { type Closable, isDone, open } from "../source/sync.ts";
import type { MultiNthOptions, Source } from "../types.ts";

/**
 * The bookkeeping of `multiNth`, without the pulling. For each `advance()`, a
 * driver feeds `keep()` until `gap` is negative, and hands out `value`.
 */
export class PickPlan<T> implements Closable {
  /** Unset once it has ended or thrown, for then it must not be closed. */
  #indexes: Iterator<number> | undefined;
  /** With `order: "any"`: the positions still to pull, last first. */
  readonly #stops: number[] | undefined;
  /** With `order: "any"`: the values pulled, by position. */
  readonly #kept: Map<number, T> | undefined;
  #wanted = -1;
  #position = -1;
  #last: T | undefined;

  constructor(indexes: Source<number>, options: MultiNthOptions = {}) {
    checkOptionNames(options, ["order"]);
    const { order = "increasing" } = options;
    if (order === "any") {
      const list = listIndexes(indexes);
      this.#stops = [...new Set(list)].sort((a, b) => b - a);
      this.#kept = new Map();
      indexes = list;
    } else if (order !== "increasing") {
      throw invalid(
        order,
        "string",
        `Cannot use ${show(order)} as order: expected "increasing" or "any"`,
      );
    }
    this.#indexes = open(indexes, "indexes");
  }

  /** Moves on to the next index; false if there is none. */
  advance(): boolean {
    const indexes = this.#indexes!;
    this.#indexes = undefined;
    const result = indexes.next();
    if (isDone(result)) return false;
    this.#indexes = indexes;
    const index = result.value;
    checkIndex(index, "pick");
    if (!this.#stops) checkOrder(this.#wanted, index);
    this.#wanted = index;
    return true;
  }

  /** How many values to skip before the next to keep; -1 if none is needed. */
  get gap(): number {
    if (this.#wanted <= this.#position) return -1;
    return (this.#stops?.at(-1) ?? this.#wanted) - this.#position - 1;
  }

  keep(value: T): void {
    this.#position = this.#stops?.pop() ?? this.#wanted;
    this.#kept?.set(this.#position, value);
    this.#last = value;
  }

  get value(): T {
    return (this.#kept ? this.#kept.get(this.#wanted) : this.#last) as T;
  }

  return(): void {
    const indexes = this.#indexes;
    this.#indexes = undefined;
    indexes?.return?.();
  }
}

function checkOrder(previous: number, index: number): void {
  if (index >= previous) return;
  throw new RangeError(
    `Cannot pick index ${index} after index ${previous}: ` +
      `indexes must not go down, so sort them or pass { order: "any" }`,
  );
}

function listIndexes(indexes: Source<number>): number[] {
  const iterator = open(indexes, "indexes");
  return Array.from({ [Symbol.iterator]: () => iterator }, (index) => {
    checkIndex(index, "pick");
    return index;
  });
}

/**
 * A frozen copy of a finite list of indexes. It throws now, and not when
 * {@linkcode multiNth} gets there, if one is invalid or goes down.
 *
 * ```ts
 * import { increasing } from "@reiterator/reiterator";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * assertEquals(increasing([1, 1, 4]), [1, 1, 4]);
 * assertThrows(() => increasing([4, 1]), RangeError, "index 1 after index 4");
 * ```
 */
export function increasing(indexes: Source<number>): readonly number[] {
  const list = listIndexes(indexes);
  for (let i = 1; i < list.length; i++) checkOrder(list[i - 1], list[i]);
  return Object.freeze(list);
}
