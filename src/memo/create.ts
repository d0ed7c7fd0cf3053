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
 * With a rule, it makes the same Memo as {@linkcode recurrence}, which describes
 * rules. Only the type differs: here `at` may give `undefined`, as it does past
 * the end of an iterable.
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
 * @throws {TypeError} If `checkpoint`, `size` or `resume` is given with an
 * iterable, or if `oldest` is not 0 and there is no `history`.
 */
export function memo<T>(
  source: Source<T> | Recurrence<T>,
  options?: MemoOptions<T> & { type?: undefined },
): Memo<T>;
/**
 * Caches a recurrence as a {@linkcode Memo}, in the typed array that `type`
 * names. The rule computes value `n`, and may read earlier values from `self`.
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
  return Variant ? new Variant(source, settings) : new Memo(source, settings);
}
