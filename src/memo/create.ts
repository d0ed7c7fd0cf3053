// The function that makes a Memo. types.ts explains why it has four overloads.

import type {
  MemoOptions,
  Source,
  TypedArray,
  TypedArrayConstructor,
} from "../types.ts";
import { Memo, type Recurrence } from "./memo.ts";
import { settingsFor } from "./open.ts";
import { variantFor } from "./variants.ts";

/**
 * Caches a recurrence, an iterable or an iterator as a {@linkcode Memo}: a lazy
 * sequence that you read by index.
 *
 * A recurrence is a rule that computes value `n` from earlier values. The Memo
 * calls it once for each `n`, in rising order from the end of `prefix`, so even
 * a far index needs no deep stack. With `history`, a synchronous rule runs in
 * constant memory.
 *
 * A rule never ends, so a finite sequence must be a generator.
 *
 * If the rule is an async function, the values are its promises, and one that
 * rejects is never reported as unhandled. A read starts every call up to its
 * index at once, and each call takes memory until it has settled, even with
 * `history`. To await each call in turn, read an async generator with an
 * {@linkcode AsyncReiterator}.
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
 * @example Resume a recurrence that has `history`
 * ```ts
 * import { memo, type Recurrence } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const rule: Recurrence<number> = (n, self) => n && self.at(n - 1) + n;
 * const sums = memo(rule, { history: 1 });
 * sums.at(1000);
 * const saved = { history: 1, oldest: sums.oldest, prefix: sums.slice() };
 * assertEquals(memo(rule, saved).at(1001), 501_501);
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
 * @throws {TypeError} If `source` is a stream or an async iterable, or if
 * `history` is given with an iterable. Use an AsyncReiterator or a Reiterator
 * for those.
 * @throws {TypeError} If `oldest` is not 0, and there is no `history`.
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
  const settings = settingsFor(source, options);
  const Variant = variantFor(settings);
  // V8 builds a short Memo a sixth faster where `new` names its class.
  return Variant
    ? new Variant(source, options, settings)
    : new Memo(source, options, settings);
}
