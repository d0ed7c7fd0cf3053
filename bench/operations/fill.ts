// Getting values into a cache.

import { Reiterator } from "../../mod.ts";
import { floats, N } from "../data.ts";
import { ARRAY_CACHE, FLOOR, type Group, OURS } from "../group.ts";
import {
  ArrayCache,
  CACHED,
  CachedSyncIterable,
  IX,
  ixMemoize,
  TSDOTNET,
  tsdotnetMemoize,
} from "../peers.ts";

/** Builds `repeats` caches and reads the last value of each. */
function fill(name: string, length: number, repeats = 1): Group {
  const last = length - 1;
  const repeat = (work: (source: Generator<number>) => number) => () => () => {
    let total = 0;
    for (let i = 0; i < repeats; i++) total += work(floats(length));
    return total;
  };
  return {
    name,
    count: length * repeats,
    race: () => ({
      expected: repeats * Float64Array.from(floats(length))[last],
      contestants: {
        [OURS]: repeat((source) => new Reiterator(source).at(last)!),
        [FLOOR]: repeat((source) => {
          const flat = new Float64Array(length);
          for (let i = 0; i < length; i++) flat[i] = source.next().value;
          return flat[last];
        }),
        [ARRAY_CACHE]: repeat((source) => new ArrayCache(source).at(last)!),
        [TSDOTNET]: repeat((source) => tsdotnetMemoize(source).get(last)!),
        [CACHED]: repeat((source) =>
          new CachedSyncIterable(source).touchNext(length).value
        ),
        [IX]: repeat((source) => {
          const iterator = ixMemoize<number>()(source)[Symbol.iterator]();
          for (let i = 0; i < last; i++) iterator.next();
          return iterator.next().value;
        }),
      },
    }),
  };
}

export const FILLS: Group[] = [fill("fill", N), fill("fill 16", 16, 4096)];
