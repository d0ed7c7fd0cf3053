// Gives a process the past of a real program, which a JIT does not forget.

import { Reiterator, type TypedArrayConstructor } from "../mod.ts";
import { verify } from "./group.ts";
import {
  ArrayCache,
  CachedSyncIterable,
  ixMemoize,
  tsdotnetMemoize,
} from "./peers.ts";

const COUNT = 20_000;

type Kind = [
  TypedArrayConstructor<unknown> | undefined,
  (i: number) => unknown,
];

const KINDS: Kind[] = [
  [Uint8Array, (i) => i & 255],
  [Int16Array, (i) => -i],
  [Int32Array, (i) => i * 1000],
  [Uint32Array, (i) => 2 ** 31 + i],
  [Float32Array, (i) => i / 4],
  [BigInt64Array, BigInt],
  [undefined, (i) => `value ${i}`],
];

/** Uses every contestant on six other types and strings, to past the end. */
export function mix(): void {
  const indexes = Int32Array.from({ length: COUNT }, (_, i) => i);
  for (const [type, make] of KINDS) {
    const source = function* (): Generator<unknown> {
      for (let i = 0; i < COUNT; i++) yield make(i);
    };
    const ours = new Reiterator(source(), { type });
    const byHand = new ArrayCache(source());
    const tsdotnet = tsdotnetMemoize(source());
    const cached = new CachedSyncIterable(source());
    cached.touchNext(COUNT + 1);
    for (let i = 0; i < COUNT + 100; i++) {
      ours.at(i);
      byHand.at(i);
      tsdotnet.get(i);
    }
    ours.gather(indexes);
    ours.slice();
    const ix = ixMemoize()(source());
    for (const sequence of [ours, byHand, tsdotnet, cached, ix]) {
      verify("The warm-up", [...sequence].length, COUNT);
    }
  }
}
