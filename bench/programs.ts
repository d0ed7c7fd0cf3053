// Whole programs, with this library and without it.

import { memo } from "../mod.ts";
import { ARRAY_CACHE, type Group, OURS, type Race } from "./group.ts";
import { ArrayCache, ArrayMemo } from "./peers.ts";
import * as streams from "./programs/streams.ts";
// Two copies of one module, so that the two sides share no type feedback.
import * as ours from "./programs/sequences.ts?ours";
import * as theirs from "./programs/sequences.ts?theirs";

const LIBRARY: ours.Library = {
  recurrence: (rule, { prefix }) => memo(rule, { prefix }),
  cache: memo,
};
const ARRAYS: theirs.Library = {
  recurrence: (rule, { prefix }) => new ArrayMemo(rule, prefix),
  cache: (source) => new ArrayCache(source),
};

/** The size of a program and its checksum, for a first run and for a warm one. */
export type Sizes = [first: Size, warm: Size];
type Size = [size: number, expected: number];

export function program(
  name: string,
  title: string,
  [first, warm]: Sizes,
  contestants: (size: number) => Race["contestants"],
): Group & { sizes: Sizes } {
  return {
    name,
    title,
    sizes: [first, warm],
    race(method) {
      const [size, expected] = method === "warm" ? warm : first;
      return { expected, contestants: contestants(size) };
    },
  };
}

function onArrays(name: keyof typeof ours, title: string, sizes: Sizes) {
  return program(name, title, sizes, (size) => ({
    [OURS]: () => () => ours[name](LIBRARY, size),
    [ARRAY_CACHE]: () => () => theirs[name](ARRAYS, size),
  }));
}

// A first run takes about a second.
// deno-fmt-ignore
export const PROGRAMS = [
  onArrays("tables", "150,000 recurrences of 300 small integers", [[150_000, 151_202_149], [4000, 4_031_562]]),
  onArrays("samples", "2 million caches of 12 floats", [[2e6, 666_656], [100_000, 33_289]]),
  onArrays("pascal", "Pascal's triangle 25 times, with a Memo for each of 1,200 rows", [[25, 15_255_903_330_425], [1, 610_236_133_217]]),
  onArrays("primes", "600,000 primes by trial division", [[600_000, 8_960_453], [50_000, 611_953]]),
  onArrays("partitions", "300,000 partition numbers, modulo a prime", [[300_000, 603_921_742], [50_000, 114_250_830]]),
  onArrays("renewal", "800,000 floats, each from the last 200", [[800_000, 7_481_296_758], [30_000, 7_481_296_758]]),
  onArrays("catalan", "25,000 floats, each from all before it", [[25_000, 142_723_507], [3000, 3_432_261_314]]),
  onArrays("motzkin", "50,000 Motzkin numbers, as bigints", [[50_000, 408_792_504], [5000, 10_672_384]]),
  onArrays("hofstadter", "12 million terms of Hofstadter's Q", [[12e6, 5_999_496], [1e6, 512_066]]),
  onArrays("bootstrap", "70 million draws from a lazy sample", [[70e6, 5_099_503_662], [1e6, 5_098_530_566]]),
  onArrays("passes", "Fifty `for...of` passes over 1.5 million floats", [[1.5e6, 500_355_542], [100_000, 498_987_377]]),
  onArrays("brackets", "Matching brackets in 16 million strings", [[16e6, 15_857_279], [200_000, 204_092]]),
  program("average", "A moving average over 16 million floats", [[16e6, 8_000_216], [2e6, 1_000_203]], streams.movingAverage),
  program("merge", "Merging 16 million values from four sources", [[16e6, -2_121_021_432], [1e6, -880_403_414]], streams.merge),
  program("picks", "Picking every other value of 20 million", [[20e6, 5_001_059], [1e6, 250_358]], streams.everyOther),
  program("lexer", "A number lexer over 100 MB in blocks", [[100e6, 47_944_476_385], [4e6, 1_917_697_537]], streams.lexer),
  program("records", "500,000 records from a web stream", [[500_000, 127_568_585], [100_000, 25_513_717]], streams.records),
];
