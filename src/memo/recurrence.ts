// The function that makes a Memo from a rule. types.ts explains why it has four
// overloads.

import { show } from "../checks.ts";
import type {
  MemoOptions,
  TypedArray,
  TypedArrayConstructor,
} from "../types.ts";
import { memo } from "./create.ts";
import type { EndlessMemo, Recurrence } from "./memo.ts";
import { isRule } from "./open.ts";

/**
 * Makes an endless sequence from a rule that computes value `n` from earlier
 * values. The result is a {@linkcode Memo} whose `at` has no `undefined` in its
 * type for "past the end", so you can compute with its values.
 *
 * The `size` option ends the sequence. `at` then does give `undefined` past the
 * end, but as with an array's index, its type does not show that. If you want it
 * to, write `memo(rule, { size })`.
 *
 * The Memo calls the rule once for each `n`, in rising order from the end of
 * `prefix`, so even a far index needs no deep stack. With `history`, a
 * synchronous rule runs in constant memory. With `checkpoint` too, every value
 * can still be read, because the Memo computes old ones again.
 *
 * If the rule is an async function, the values are its promises, and one that
 * rejects is never reported as unhandled. A read starts every call up to its
 * index at once, and each call takes memory until it has settled, even with
 * `history`. To await each call in turn, read an async generator with an
 * {@linkcode AsyncReiterator}.
 *
 * @example Compute with the terms
 * ```ts
 * import { recurrence } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const sums = recurrence((n, self) => self.at(n - 1) + n, { prefix: [0] });
 * assertEquals(sums.at(100_000) - sums.at(99_999), 100_000);
 * ```
 *
 * @example Any term, from little memory
 * ```ts
 * import { recurrence } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const sums = recurrence((n, self) => self.at(n - 1) + n, {
 *   prefix: [0],
 *   history: 1,
 *   checkpoint: 1024,
 * });
 * sums.at(1_000_000);
 * assertEquals(sums.at(100), 5050);
 * ```
 *
 * @example Go back, and take another path
 * ```ts
 * import { recurrence } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const twos = recurrence((n, self) => self.at(n - 1) * 2, { prefix: [1] });
 * twos.at(10);
 * const tens = recurrence((n, self) => self.at(n - 1) * 10, {
 *   resume: twos.snapshot(3),
 * });
 * assertEquals(tens.slice(0, 5), [1, 2, 4, 40, 400]);
 * ```
 *
 * @param rule A function of `(n, self)`. Whatever it returns is a value, so
 * only the `size` option ends the sequence.
 * @throws {TypeError} If `rule` is an iterable, a generator function or anything
 * else but a rule. Use {@linkcode memo} for an iterable.
 * @throws {TypeError} If there is no `history`, and `checkpoint` is given or
 * `oldest` is not 0, or if `checkpoint` or `resume` is given with an async rule.
 */
export function recurrence<T>(
  rule: Recurrence<T>,
  options?: MemoOptions<T> & { type?: undefined },
): EndlessMemo<T>;
/**
 * Makes an endless sequence from a rule, and stores it in the typed array that
 * `type` names. Bulk reads such as `slice` return that array.
 *
 * @example One byte for each value
 * ```ts
 * import { recurrence } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const bits = recurrence((n, self) => n && self.at(n >> 1) + n % 2, {
 *   type: Uint8Array,
 * });
 * assertEquals(bits.slice(5, 8), Uint8Array.of(2, 2, 3));
 * ```
 */
export function recurrence<V extends TypedArray>(
  rule: Recurrence<V[number], V>,
  options: MemoOptions<V[number], V> & { type: TypedArrayConstructor<V> },
): EndlessMemo<V[number], V>;
/**
 * Makes an endless sequence from a rule. This repeats the overload before it,
 * so that there are four.
 *
 * @ignore
 */
export function recurrence<V extends TypedArray>(
  rule: Recurrence<V[number], V>,
  options: MemoOptions<V[number], V> & { type: TypedArrayConstructor<V> },
): EndlessMemo<V[number], V>;
/**
 * Makes an endless sequence from a rule. This form is for a call that has both
 * a `type` option and a type argument for the values, or whose options may or
 * may not have a `type`.
 */
export function recurrence<T, V = TypedArray<T>>(
  rule: Recurrence<T, V>,
  options?: MemoOptions<T, V>,
): EndlessMemo<T, V>;
export function recurrence<T, V>(
  rule: Recurrence<T, V>,
  options?: MemoOptions<T, V>,
): EndlessMemo<T, V> {
  if (!isRule(rule as unknown)) throw notRule(rule);
  return memo(rule, options);
}

function notRule(value: unknown): Error {
  const advice = typeof value === "function"
    ? "For a generator function, call it and give the result to memo"
    : "For an iterable, use memo";
  return new TypeError(
    `Cannot use ${show(value)} as a rule: ` +
      `expected a function of (n, self) that returns value n. ${advice}`,
  );
}
