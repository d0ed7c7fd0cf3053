// Prints, as JSON, the bytes that each contestant keeps for each of 10^6 values.
// It needs --v8-flags=--expose-gc.

import { floats, N, smallNumbers, sum } from "./data.ts";
import { ARRAY_CACHE, OURS, verify } from "./group.ts";
import { LOOPERS } from "./iterate.ts";
import { CACHED, IX, TSDOTNET } from "./peers.ts";
import { memo } from "../mod.ts";

declare function gc(): void;

const COPIES = 16;

function used(): number {
  // The second collection waits for the first one's sweep of array buffers.
  gc();
  gc();
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

function bytesPerValue(build: () => Iterable<number>): number {
  // In a function of its own, so that this first copy is not kept alive.
  const expected = (() => sum(build()))();
  const before = used();
  const kept = Array.from({ length: COPIES }, build);
  kept.forEach(sum);
  const after = used();
  verify("The cache", sum(kept.map(sum)), COPIES * expected);
  return (after - before) / COPIES / N;
}

const bytes: Record<string, number> = {};
for (const name of [OURS, ARRAY_CACHE, TSDOTNET, CACHED, IX]) {
  bytes[name] = bytesPerValue(() => LOOPERS[name].wrap(floats(N)));
}
bytes[`${OURS}, type: Uint8Array`] = bytesPerValue(() =>
  memo(smallNumbers(N, 1), { type: Uint8Array })
);
console.log(JSON.stringify(bytes));
