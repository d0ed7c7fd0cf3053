// Reading a full cache at random and in bulk.
//
// Here and in the other groups, each contestant has its own copy of the loop:
// a shared one would mix their type feedback.

import { type Options, Reiterator } from "../../mod.ts";
import {
  BATCH,
  BATCHES,
  floats,
  indexBatches,
  integers,
  N,
  overBatches,
  sum,
  sumAt,
} from "../data.ts";
import {
  ARRAY_CACHE,
  FLOOR,
  type Group,
  OUR_AT,
  OUR_LOOP,
  OURS,
  OWN_SLICE,
} from "../group.ts";
import {
  ArrayCache,
  CACHED,
  CachedSyncIterable,
  TSDOTNET,
  tsdotnetMemoize,
} from "../peers.ts";

type Values = Float64Array | number[];

function filled(options?: Options<number, Values>): Reiterator<number, Values> {
  const values = new Reiterator(floats(N), options);
  values.at(N - 1);
  return values;
}

const at: Group = {
  name: "at",
  count: BATCH * BATCHES,
  race() {
    const flat = Float64Array.from(floats(N));
    const batches = indexBatches();
    return {
      expected: sumAt(flat, batches),
      contestants: {
        [OURS]() {
          const values = filled();
          return overBatches(batches, (at) => {
            let total = 0;
            for (let i = 0; i < BATCH; i++) total += values.at(at[i])!;
            return total;
          });
        },
        [FLOOR]: () =>
          overBatches(batches, (at) => {
            let total = 0;
            for (let i = 0; i < BATCH; i++) total += flat[at[i]];
            return total;
          }),
        [ARRAY_CACHE]() {
          const cache = new ArrayCache(floats(N));
          cache.at(N - 1);
          return overBatches(batches, (at) => {
            let total = 0;
            for (let i = 0; i < BATCH; i++) total += cache.at(at[i])!;
            return total;
          });
        },
        [TSDOTNET]() {
          const cache = tsdotnetMemoize(floats(N));
          cache.ensure(N - 1);
          return overBatches(batches, (at) => {
            let total = 0;
            for (let i = 0; i < BATCH; i++) total += cache.get(at[i])!;
            return total;
          });
        },
        [CACHED]() {
          const cache = new CachedSyncIterable(floats(N));
          cache.touchNext(N);
          return overBatches(batches, (at) => {
            let total = 0;
            for (let i = 0; i < BATCH; i++) total += cache[at[i]].value;
            return total;
          });
        },
      },
    };
  },
};

/** Copies the values at each batch of indexes into a new array. */
function gather(name: string, type?: Float64ArrayConstructor): Group {
  const blank = (): Values => new (type ?? Array<number>)(BATCH);
  const ends = (out: Values) => out[0] + out[BATCH - 1];
  return {
    name,
    count: BATCH * BATCHES,
    race() {
      const flat = Float64Array.from(floats(N));
      const batches = indexBatches();
      return {
        expected: sum(batches.map((at) => flat[at[0]] + flat[at[BATCH - 1]])),
        contestants: {
          [OURS]() {
            const values = filled({ type });
            return overBatches(batches, (at) => ends(values.gather(at)));
          },
          [FLOOR]: () =>
            overBatches(batches, (at) => {
              const out = blank();
              for (let i = 0; i < BATCH; i++) out[i] = flat[at[i]];
              return ends(out);
            }),
          [OUR_AT]() {
            const values = filled({ type });
            return overBatches(batches, (at) => {
              const out = blank();
              for (let i = 0; i < BATCH; i++) out[i] = values.at(at[i])!;
              return ends(out);
            });
          },
        },
      };
    },
  };
}

function sumChunks(name: string, options?: Options<number, Values>): Group {
  return {
    name,
    count: N,
    race: () => ({
      expected: sum(floats(N)),
      contestants: {
        [OURS]() {
          const values = filled(options);
          const sumPiece = (piece: Readonly<Values>) => {
            let total = 0;
            for (let i = 0; i < piece.length; i++) total += piece[i];
            return total;
          };
          return () => sum(Array.from(values.chunks(), sumPiece));
        },
        [OUR_LOOP]() {
          const values = filled(options);
          return () => {
            let total = 0;
            for (const value of values.fork(0)) total += value;
            return total;
          };
        },
        [FLOOR]() {
          const flat = Float64Array.from(floats(N));
          const starts = Array.from({ length: N / 4000 }, (_, i) => i * 4000);
          return overBatches(starts, (start) => {
            let total = 0;
            for (let i = start; i < start + 4000; i++) total += flat[i];
            return total;
          });
        },
      },
    }),
  };
}

/**
 * How many values one run copies. With fewer, one side would get the memory that
 * the collector has just freed, and the other would pay for new memory.
 */
const COPIED = 16 * N;

/** Copies all of a cache that has no `type`, again and again. */
function slice(name: string, source: () => Iterable<number>): Group {
  return {
    name,
    count: COPIED,
    race() {
      // Spreading would give an array of boxed numbers on V8.
      const array: number[] = [];
      for (const value of source()) array.push(value);
      const [middle, times] = [array.length >> 1, COPIED / array.length];
      return {
        expected: array[middle] * times,
        contestants: {
          [OURS]() {
            const values = new Reiterator(source());
            values.has(N);
            return () => {
              let total = 0;
              for (let i = 0; i < times; i++) total += values.slice()[middle];
              return total;
            };
          },
          [OWN_SLICE]: () => () => {
            let total = 0;
            for (let i = 0; i < times; i++) total += array.slice()[middle];
            return total;
          },
        },
      };
    },
  };
}

export const READS: Group[] = [
  at,
  gather("gather", Float64Array),
  gather("gather, untyped"),
  slice("slice 4000", () => floats(4000)),
  slice("slice", () => floats(N)),
  slice("slice, integers", () => integers(N)),
  sumChunks("chunks", { type: Float64Array }),
  sumChunks("chunks, untyped"),
];
