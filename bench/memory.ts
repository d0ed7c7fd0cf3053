// Prints, as JSON, the bytes that each cache keeps. It needs
// --v8-flags=--expose-gc.

import { memo, Reiterator } from "../mod.ts";
import { floats, integers, N, sum } from "./data.ts";
import { ARRAY_CACHE, OURS, verify } from "./group.ts";
import { LOOPERS } from "./operations/iterate.ts";
import { CACHED, IX, TSDOTNET } from "./peers.ts";
import { used } from "./used.ts";

/** The mean bytes that a cache keeps, once it has been read to its end. */
function bytesKept(copies: number, build: () => Iterable<number>): number {
  // In a function of its own, so that this first copy is not kept alive.
  const expected = (() => sum(build()))();
  const before = used();
  const kept = Array.from({ length: copies }, build);
  for (const values of kept) verify("The cache", sum(values), expected);
  return (used() - before) / kept.length;
}

const perValue: Record<string, number[]> = {};
for (const name of [OURS, ARRAY_CACHE, TSDOTNET, CACHED, IX]) {
  perValue[name] = [integers, floats].map((source) =>
    bytesKept(4, () => LOOPERS[name].wrap(source(2 * N))) / (2 * N)
  );
}
const byte = bytesKept(
  4,
  () => memo(integers(2 * N).map((x) => x >>> 24), { type: Uint8Array }),
) / (2 * N);
const window = Math.max(
  ...[250, N / 10].map((count) =>
    bytesKept(200, () => new Reiterator(floats(count), { history: 64 }))
  ),
);
console.log(JSON.stringify({ perValue, byte, window }));
