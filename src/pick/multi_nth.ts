import { checkIndex } from "../checks.ts";
import { PickPlan } from "./plan.ts";
import { Reiterator } from "../reiterator.ts";
import * as protocol from "../source/sync.ts";
import type { Closable } from "../source/sync.ts";
import type { MultiNthOptions, Source } from "../types.ts";

const { asArray, closeQuietly, isDone, open } = protocol;

/** Skips `gap` values, and returns the result that follows them. */
type Skip<T> = (gap: number) => IteratorResult<T, unknown>;

/** Skips an array by arithmetic. As in its iterator, its length is live. */
export function arraySkipper<T>(array: ArrayLike<T>): Skip<T> {
  let index = -1;
  return (gap) =>
    (index += gap + 1) < array.length
      ? { value: array[index], done: false }
      : { value: undefined, done: true };
}

/**
 * Moves a cursor over up to `gap` cached values, and returns the gap left. It
 * never seeks further, for the cursor must stop where the source does.
 */
export function skipCached(
  cursor: {
    index: number;
    readonly oldest: number;
    readonly evaluated: number;
  },
  gap: number,
): number {
  const cached = Math.min(gap, cursor.evaluated - cursor.index);
  if (cached <= 0 || cursor.index < cursor.oldest) return gap;
  cursor.index += cached;
  return gap - cached;
}

function skipper<T>(source: Source<T>, iterator: Iterator<T>): Skip<T> {
  const array = asArray(source);
  if (array) return arraySkipper(array as ArrayLike<T>);
  const isCursor = iterator.next === Reiterator.prototype.next;
  return (gap) => {
    while (true) {
      if (isCursor) gap = skipCached(iterator as Reiterator<T>, gap);
      const result = iterator.next();
      if (isDone(result) || gap-- === 0) return result;
    }
  };
}

/**
 * Consumes `n + 1` values and returns the last, or `undefined` if there are
 * fewer. It leaves the source open, so an iterator can be asked again.
 *
 * Arrays, typed arrays and cached values are skipped in O(1).
 *
 * ```ts
 * import { nth } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const letters = "abcdef"[Symbol.iterator]();
 * assertEquals([nth(letters, 1), nth(letters, 1)], ["b", "d"]);
 * ```
 */
export function nth<T>(source: Source<T>, n: number): T | undefined {
  checkIndex(n, "pick");
  const result = skipper(source, open(source))(n);
  return result.done ? undefined : result.value;
}

/**
 * The values at `indexes`, lazily, in one pass and O(1) memory. Both may be
 * endless. It ends at the first index that the source does not have, and closes
 * both when it ends, fails or is left early.
 *
 * Arrays, typed arrays and cached values are skipped in O(1). Positions in a
 * {@linkcode Reiterator} count from its cursor, which advances.
 *
 * ```ts
 * import { multiNth } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...multiNth("abcdef", [1, 1, 4])], ["b", "b", "e"]);
 * assertEquals([...multiNth("abcdef", [4, 1], { order: "any" })], ["e", "b"]);
 * ```
 */
export function multiNth<T>(
  source: Source<T>,
  indexes: Source<number>,
  options?: MultiNthOptions,
): IteratorObject<T, undefined> {
  const iterator = open(source);
  const plan = new PickPlan<T>(indexes, options);
  const picks = pick(plan, skipper(source, iterator), iterator);
  picks.next();
  return picks;
}

function* pick<T>(
  plan: PickPlan<T>,
  skip: Skip<T>,
  iterator: Closable,
): Generator<T, undefined> {
  // A source that has ended or thrown is not closed.
  let unfinished: Closable | undefined = iterator;
  try {
    // multiNth steps to here, so that even an unread picker cleans up.
    yield undefined as T;
    while (plan.advance()) {
      for (let gap; (gap = plan.gap) >= 0;) {
        unfinished = undefined;
        const result = skip(gap);
        if (result.done) return;
        unfinished = iterator;
        plan.keep(result.value);
      }
      yield plan.value;
    }
  } catch (error) {
    closeQuietly(plan);
    closeQuietly(unfinished);
    unfinished = undefined;
    throw error;
  } finally {
    try {
      plan.return();
    } finally {
      unfinished?.return?.();
    }
  }
}
