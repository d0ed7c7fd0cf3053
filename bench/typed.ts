// Each element type beside the default, all in one process.

import type { TypedArrayConstructor } from "../mod.ts";
import {
  BATCH,
  BATCHES,
  indexBatches,
  N,
  smallNumbers,
  sumAt,
} from "./data.ts";
import { type Group, OURS, type Race, type Run } from "./group.ts";
import { filled, readAtRandom } from "./read.ts";

type Type = TypedArrayConstructor<unknown> | undefined;

const TYPES = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float16Array,
  Float32Array,
  Float64Array,
];

/** Float types get fractions, and `unit` scales their checksum back. */
function eachType(
  prepare: (type: Type, unit: number) => Run,
): Race["contestants"] {
  return Object.fromEntries([undefined, ...TYPES].map((type) => [
    type?.name ?? OURS,
    () => prepare(type, !type || type.name.startsWith("Float") ? 1 / 128 : 1),
  ]));
}

export const TYPED: Group[] = [{
  name: "fill by type",
  count: N,
  race: () => ({
    expected: [...smallNumbers(N, 1)][N - 1],
    contestants: eachType((type, unit) => () =>
      filled({ type }, smallNumbers(N, unit)).at(N - 1)! / unit
    ),
  }),
}, {
  name: "at by type",
  count: BATCH * BATCHES,
  race() {
    const flat = [...smallNumbers(N, 1)];
    const batches = indexBatches();
    return {
      expected: sumAt(flat, batches),
      contestants: eachType((type, unit) => {
        const values = filled({ type }, smallNumbers(N, unit));
        const run = readAtRandom(values, batches);
        return () => run() / unit;
      }),
    };
  },
}];
