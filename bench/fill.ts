// Getting values into a cache.

import { memo, Reiterator } from "../mod.ts";
import { floats, N, sum } from "./data.ts";
import { ARRAY_CACHE, BY_HAND, FLOOR, type Group, OURS } from "./group.ts";
import {
  ArrayCache,
  CACHED,
  CachedSyncIterable,
  IX,
  ixMemoize,
  TSDOTNET,
  tsdotnetMemoize,
} from "./peers.ts";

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

const recurrence: Group = {
  name: "recurrence",
  count: N,
  race() {
    const rule = (a: number, b: number) => 1.5 * a - b + 0.25;
    const byHand = () => {
      const values = [0.5, 0.75];
      for (let n = 2; n < N; n++) {
        values.push(rule(values[n - 1], values[n - 2]));
      }
      return values[N - 1];
    };
    return {
      expected: byHand(),
      contestants: {
        [OURS]: () => () =>
          memo((n, self) => rule(self.at(n - 1)!, self.at(n - 2)!), {
            prefix: [0.5, 0.75],
          }).at(N - 1)!,
        [BY_HAND]: () => byHand,
      },
    };
  },
};

/** Copies 8 MB, which arrives in 64 KiB blocks. */
function fromChunks(
  name: string,
  type: Float64ArrayConstructor | Uint8ArrayConstructor,
  options?: { type: Uint8ArrayConstructor },
): Group {
  const size = 65_536 / type.BYTES_PER_ELEMENT;
  const count = 122 * size;
  return {
    name,
    count,
    race() {
      const blocks = Array.from({ length: count / size }, (_, i) => {
        const block = new type(size);
        block.set([...floats(size, i)].map((x) => x * 256));
        return block;
      });
      return {
        expected: sum([blocks[0][0], blocks.at(-1)![size - 1]]),
        contestants: {
          [OURS]: () => () => {
            const values = Reiterator.fromChunks(blocks, options);
            return values.at(count - 1)! + values.at(0)!;
          },
          [FLOOR]: () => () => {
            const flat = new type(count);
            blocks.forEach((block, i) => flat.set(block, i * size));
            return flat[count - 1] + flat[0];
          },
        },
      };
    },
  };
}

export const FILLS: Group[] = [
  fill("fill", N),
  fill("fill 10^7", 10 * N),
  fill("fill 16", 16, 4096),
  recurrence,
  fromChunks("fromChunks", Float64Array),
  fromChunks("fromChunks, bytes", Uint8Array, { type: Uint8Array }),
];
