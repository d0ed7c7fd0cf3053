// Prints, as JSON, the bytes that each cache keeps. It needs
// --v8-flags=--expose-gc. With the argument `mixed`, it first caches other kinds
// of value.

import { memo, Reiterator } from "../mod.ts";
import { floats, integers, N, sum } from "./data.ts";
import { ARRAY_CACHE, OURS, verify } from "./group.ts";
import { mix } from "./mix.ts";
import { LOOPERS } from "./operations/iterate.ts";
import { CACHED, IX, TSDOTNET } from "./peers.ts";
import { used } from "./used.ts";

export interface Memory {
  /** For each kind of cache, the bytes of one value in each list. */
  perValue: Record<string, Record<string, number>>;
  /** The bytes of one value with `type: Uint8Array`. */
  byte: number;
  /** All that a cursor with `history: 64` keeps. */
  window: number;
}

const LISTS = [
  { title: "2 million integers", source: integers, length: 2 * N, copies: 4 },
  { title: "2 million floats", source: floats, length: 2 * N, copies: 4 },
  { title: "20,000 floats", source: floats, length: 20_000, copies: 100 },
  { title: "12 floats", source: floats, length: 12, copies: 20_000 },
];

/** The mean bytes that a cache keeps, once it has been read to its end. */
function bytesKept(copies: number, build: () => Iterable<number>): number {
  // In a function of its own, so that this first copy is not kept alive.
  const expected = (() => sum(build()))();
  const before = used();
  const kept = Array.from({ length: copies }, build);
  for (const values of kept) verify("The cache", sum(values), expected);
  return (used() - before) / kept.length;
}

if (Deno.args.includes("mixed")) mix();

const perValue: Memory["perValue"] = {};
for (const name of [OURS, ARRAY_CACHE, TSDOTNET, CACHED, IX]) {
  perValue[name] = {};
  for (const { title, source, length, copies } of LISTS) {
    const bytes = bytesKept(copies, () => LOOPERS[name].wrap(source(length)));
    perValue[name][title] = bytes / length;
  }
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
console.log(JSON.stringify({ perValue, byte, window } satisfies Memory));
