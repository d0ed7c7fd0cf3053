/**
 * A lazy caching iterator: read an expensive or endless sequence once, then
 * look back, look ahead, search or jump around in it. Each value is pulled
 * once, when a read needs it, and an error keeps its place in the sequence.
 *
 * | To | Use |
 * | - | - |
 * | Walk a sequence, and peek, rewind or fork | {@linkcode Reiterator} |
 * | Index or search a sequence or a recurrence | {@linkcode memo} |
 * | Walk a web stream, a Node stream or an async iterable | {@linkcode AsyncReiterator} |
 * | Pick values by position, and keep nothing | {@linkcode multiNth}, {@linkcode multiNthAsync} |
 *
 * A recurrence is filled from the bottom up, as far as a read needs:
 *
 * ```ts
 * import { memo } from "@reiterator/reiterator";
 *
 * const fib = memo((n, self) => self.at(n - 1) + self.at(n - 2), {
 *   prefix: [0n, 1n],
 * });
 * fib.at(50); // 12586269025n
 * fib.bisect(1e6); // 31, the first index whose value reaches a million
 * ```
 *
 * With `history`, a cursor walks an endless source in constant memory:
 *
 * ```ts
 * import { Reiterator } from "@reiterator/reiterator";
 *
 * function* squares() {
 *   for (let n = 0;; n++) yield n * n;
 * }
 * using r = new Reiterator(squares(), { history: 2 });
 * r.index = 1_000_000;
 * [r.peek(-2), r.peek(1)]; // [999996000004, 1000002000001]
 * ```
 *
 * - A cache holds 100,000,000 values at most, unless you raise `limit`.
 * - Leaving a loop does not close the source. `close()` or `using` does.
 * - `slice()` and `chunks()` with no end stop at what is cached.
 *
 * It has no dependencies, is ESM only, and runs on Deno, Node 20+, Bun and in
 * browsers. Its types need TypeScript 5.6 or later, with the `esnext` library.
 *
 * @module
 */

export { EvictedError } from "./src/cache/errors.ts";
export { AsyncReiterator } from "./src/async_reiterator.ts";
export { memo } from "./src/memo.ts";
export { multiNthAsync } from "./src/pick/multi_nth_async.ts";
export { reiterate, Reiterator } from "./src/reiterator.ts";
export { multiNth, nth } from "./src/pick/multi_nth.ts";
export { increasing } from "./src/pick/plan.ts";
export { type EndlessMemo, type Memo, type Recurrence } from "./src/memo.ts";
export type {
  AsyncSource,
  Block,
  Indexed,
  MemoOptions,
  MultiNthOptions,
  Options,
  SignalOptions,
  Source,
  Target,
  TypedArray,
  TypedArrayConstructor,
} from "./src/types.ts";
