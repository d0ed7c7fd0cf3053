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
