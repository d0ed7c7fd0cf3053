/**
 * A lazy caching iterator: read an expensive or endless sequence once, then
 * look back, look ahead, search or jump around in it.
 *
 * Each value is pulled from its source once, when a read first needs it. Long
 * sequences of numbers are kept in typed arrays. If the source throws, the
 * earlier values stay readable, and the error is never mistaken for the end.
 *
 * | To | Use |
 * | - | - |
 * | Compute a sequence from its earlier values | {@linkcode recurrence} |
 * | Compute numbers from a state, at the speed of a loop | {@linkcode simulation} |
 * | Keep a recurrence or a simulation between runs | {@linkcode Memo.prototype.snapshot}, and the `resume` option |
 * | Index or search an iterable | {@linkcode memo} |
 * | Walk a sequence, and peek, rewind or fork | {@linkcode Reiterator} |
 * | Walk a web stream, a Node stream or an async iterable | {@linkcode AsyncReiterator} |
 * | Pick values by position, and keep nothing | {@linkcode multiNth}, {@linkcode multiNthAsync} |
 *
 * - A cache holds 100,000,000 values at most, unless you raise `limit`.
 * - An error of the source stays until `retry`.
 * - A rule never ends, unless it has the `size` option. A generator can end too.
 * - Leaving a loop does not close the source. `close()` or `using` does.
 * - `slice()` and `chunks()` with no end stop at what is cached.
 *
 * `@reiterator/reiterator/multi-nth` exports only `multiNth` and `nth`, for a
 * small bundle.
 *
 * It has no dependencies, is ESM only, and runs on Deno, Node 20+, Bun and in
 * browsers. Its types need TypeScript 5.6 or later, with the `esnext` library.
 *
 * @example A recurrence, computed as far as a read needs
 * ```ts
 * import { recurrence } from "@reiterator/reiterator";
 *
 * const fib = recurrence((n, self) => self.at(n - 1) + self.at(n - 2), {
 *   prefix: [0n, 1n],
 * });
 * fib.at(50); // 12586269025n
 * fib.bisect(1e6); // 31, the first index whose value reaches a million
 * ```
 *
 * @example An endless source, walked in constant memory
 * ```ts
 * import { Reiterator } from "@reiterator/reiterator";
 *
 * function* squares() {
 *   for (let n = 0;; n++) yield n * n;
 * }
 * using cursor = new Reiterator(squares(), { history: 2 });
 * cursor.index = 1_000_000;
 * cursor.peek(-2); // 999996000004
 * cursor.peek(1); // 1000002000001
 * ```
 *
 * @module
 */

// `deno doc` shows the first five exports on its front page.
export { recurrence } from "./src/memo/recurrence.ts";
export { simulation } from "./src/memo/simulation.ts";
export { memo } from "./src/memo/create.ts";
export { Reiterator } from "./src/reiterator.ts";
export { AsyncReiterator } from "./src/async_reiterator.ts";

export { multiNth } from "./src/pick/multi_nth.ts";
export { multiNthAsync } from "./src/pick/multi_nth_async.ts";
export { reiterate } from "./src/reiterator.ts";
export { nth } from "./src/pick/multi_nth.ts";
export { increasing } from "./src/pick/plan.ts";
export { EvictedError } from "./src/cache/errors.ts";
export {
  type EndlessMemo,
  type Memo,
  type Recurrence,
} from "./src/memo/memo.ts";
export { type Mark } from "./src/cursor/mark.ts";
export type {
  AsyncSource,
  Block,
  Indexed,
  MemoOptions,
  MultiNthOptions,
  Options,
  SignalOptions,
  SimulationOptions,
  Snapshot,
  Source,
  Target,
  TypedArray,
  TypedArrayConstructor,
} from "./src/types.ts";
