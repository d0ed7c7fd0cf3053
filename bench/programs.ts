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

function program(
  name: string,
  title: string,
  expected: number,
  contestants: () => Race["contestants"],
): Group {
  return {
    name,
    title,
    race: () => ({ expected, contestants: contestants() }),
  };
}

function onArrays(
  name: keyof typeof ours,
  title: string,
  expected: number,
): Group {
  return program(name, title, expected, () => ({
    [OURS]: () => () => ours[name](LIBRARY),
    [ARRAY_CACHE]: () => () => theirs[name](ARRAYS),
  }));
}

// deno-fmt-ignore
export const PROGRAMS: Group[] = [
  onArrays("tables", "4,000 recurrences of 300 small integers", 4_031_562),
  onArrays("samples", "100,000 caches of 12 floats", 33_289),
  onArrays("pascal", "1,200 rows of Pascal's triangle, each a Memo", 610_236_133_217),
  onArrays("primes", "50,000 primes by trial division", 611_953),
  onArrays("partitions", "50,000 partition numbers, modulo a prime", 114_250_830),
  onArrays("renewal", "30,000 floats, each from the last 200", 7_481_296_758),
  onArrays("motzkin", "5,000 Motzkin numbers, as bigints", 10_672_384),
  onArrays("hofstadter", "A million terms of Hofstadter's Q", 512_066),
  onArrays("bootstrap", "A million draws from a lazy sample", 5_098_530_566),
  onArrays("brackets", "Matching brackets in 200,000 strings", 204_092),
  program("average", "A moving average over 2 million floats", 1_000_203, streams.movingAverage),
  program("merge", "Merging four rising sources", -880_403_414, streams.merge),
  program("picks", "Picking every other value of a million", 250_358, streams.everyOther),
  program("lexer", "A number lexer over 4 MB in blocks", 1_917_697_537, streams.lexer),
  program("records", "100,000 records from a web stream", 25_513_717, streams.records),
];
