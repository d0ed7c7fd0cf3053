// Why a read cannot be served, in words.

/**
 * Thrown on a read or a seek below a cursor's `oldest`.
 *
 * ```ts
 * import { EvictedError, Reiterator } from "@reiterator/reiterator";
 * import { assertThrows } from "@std/assert";
 *
 * const letters = new Reiterator("abcdef", { history: 2 });
 * letters.index = 5;
 * assertThrows(() => letters.at(2), EvictedError, "oldest readable index is 3");
 * ```
 */
export class EvictedError extends RangeError {
  /** Always `"EvictedError"`. */
  override name = "EvictedError";
}

export function evicted(
  action: string,
  index: number,
  history: number,
  oldest: number,
): Error {
  return new EvictedError(
    `Cannot ${action} index ${index}: history is ${history}, ` +
      `so the oldest readable index is ${oldest}`,
  );
}

export function closed(index: number, how: string, length: number): Error {
  return new Error(
    `Cannot read index ${index}: the sequence was ${how}, ` +
      `so only indexes below ${length} are known`,
  );
}

/** `laggard` is the index of another cursor, if that is what is in the way. */
export function overLimit(
  index: number,
  limit: number,
  laggard: number | undefined,
): Error {
  return new RangeError(
    `Cannot read index ${index}: limit is ${limit} values held at once, ` +
      (laggard === undefined
        ? "so raise the limit option (Infinity lifts it)"
        : `and a cursor at index ${laggard} still holds the oldest, ` +
          "so move or close it"),
  );
}

export function tooManyAtOnce(count: number, limit: number): Error {
  return new RangeError(
    `Cannot read ${count} values: limit is ${limit} values held at once, ` +
      "so raise the limit option, or read them in pieces with chunks()",
  );
}

export function readsItself(index: number, length: number): Error {
  return new RangeError(
    `Cannot read index ${index}: the source is producing index ${length} ` +
      "and can read only the ones before it",
  );
}
