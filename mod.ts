/**
 * A lazy caching iterator: read an expensive or endless sequence once, then
 * look back, look ahead or jump around in it.
 *
 * - {@linkcode Reiterator} is an iterator with a cursor that you can move.
 * - {@linkcode memo} is a sequence without a cursor, and fills recurrences.
 * - {@linkcode multiNth} picks values by position and caches nothing.
 * - {@linkcode AsyncReiterator} and {@linkcode multiNthAsync} do the same for
 *   async iterables and streams.
 *
 * ```ts
 * import { memo, multiNth } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const fib = memo<bigint>((n, self) => self.at(n - 1)! + self.at(n - 2)!, {
 *   prefix: [0n, 1n],
 * });
 * assertEquals([...multiNth(fib, [10, 50])], [55n, 12586269025n]);
 * ```
 *
 * @module
 */

export { reiterate, Reiterator } from "./src/reiterator.ts";
export { AsyncReiterator } from "./src/async_reiterator.ts";
export { EvictedError } from "./src/cache/errors.ts";
export { type Memo, memo, type Recurrence } from "./src/memo.ts";
export { multiNth, nth } from "./src/pick/multi_nth.ts";
export { multiNthAsync } from "./src/pick/multi_nth_async.ts";
export { increasing } from "./src/pick/plan.ts";
export type {
  AsyncSource,
  Block,
  Indexed,
  MemoOptions,
  MultiNthOptions,
  Options,
  Source,
  TypedArray,
  TypedArrayConstructor,
} from "./src/types.ts";
