// Random operations, each of which runs on the library and on the model alike.

import fc from "fast-check";
import { EvictedError } from "../../mod.ts";
import { CHUNK, flatten } from "../helpers.ts";

/** A position near something that matters when the operation runs. */
export const PLACE = fc.record({
  anchor: fc.constantFrom(
    "index",
    "index",
    "oldest",
    "evaluated",
    "zero",
    "end",
    "chunk",
    "odd",
    "middle",
  ),
  offset: fc.oneof({ weight: 30, arbitrary: fc.integer({ min: -3, max: 5 }) }, {
    weight: 1,
    arbitrary: fc.constant(0.5),
  }),
});

export function locate({ anchor, offset }, model) {
  const { first = 0, oddAt, values: { length: end } } = model.sequence.spec;
  const fixed = {
    zero: 0,
    end,
    chunk: Math.min(first - first % CHUNK + CHUNK, end),
    middle: first + (end - first >> 1),
    odd: Math.min(oddAt, end),
  };
  return (fixed[anchor] ?? model[anchor]) + offset;
}

const gaps = (places) => places.map((place) => Math.abs(Math.trunc(place)));
const rising = (places) => gaps(places).sort((a, b) => a - b);

/**
 * Each gets a cursor or a Memo, three positions, and the functions of its own
 * side.
 */
export const CACHE_OPERATIONS = {
  at: (r, [a]) => r.at(a),
  has: (r, [a]) => r.has(a),
  recall: (r, [a]) => r.recall(a),
  slice: async (r, [a, b]) => [...await r.slice(a, b)],
  sliceCached: async (r) => [...await r.slice()],
  sliceToEnd: async (r, [a]) => [...await r.slice(a, Infinity)],
  chunks: (r, [a, b]) => flatten(r.chunks(a, b)),
  chunksCached: (r) => flatten(r.chunks()),
  gather: async (r, places) => [...await r.gather(places)],
  bisectBy: (r, [a]) => r.bisect((_, index) => index >= a),
  bisect: (r, [a], { spec }) => spec.isSorted && r.bisect(spec.values[a] ?? a),
  indexOf: (r, [a, b], { spec }) => r.indexOf(spec.values[a], b),
  indexOfFromHere: (r, [a], { spec }) => r.indexOf(spec.values[a]),
  // This is what a spare or released slot holds.
  indexOfZero: (r, [a]) => r.indexOf(0, a),
  indexOfSeveral: (r, [a, b], { spec }) =>
    r.indexOf(spec.values.slice(a, a + 1 + b % 12), b),
  indexOfBelow: (r, [a, b], { spec }) =>
    r.indexOf(spec.values[a], undefined, b),
  indexOfSeveralBelow: (r, [a, b], { spec }) =>
    r.indexOf(spec.values.slice(a, a + 1 + b % 12), b >> 1, a + b % 3),
  indexOfZerosBelow: (r, [a, b]) => r.indexOf(Array(a % 12).fill(0), a, b),
  indexOfZeros: (r, [a]) => r.indexOf(Array(a % 12).fill(0)),
  async indexOfBy(r, [a, b]) {
    const seen = [];
    const test = (value, index) => seen.push(value, index) && index >= a;
    return [await outcome(() => r.indexOf(test, b)), seen];
  },
  retry: (r, _, { retry }) => retry(r),
  async retryAfter(r, [a], { retry }) {
    return [await outcome(() => r.has(a)), retry(r)];
  },
  close: (r) => r.close(),
  nth: (r, places, { nth }) => nth(r, gaps(places)[0]),
  multiNth: (r, places, { pick }) => Array.fromAsync(pick(r, rising(places))),
  multiNthAny: (r, places, { pick }) =>
    Array.fromAsync(pick(r, gaps(places), { order: "any" })),
  multiNthAsync: (r, places, { pickAsync }) =>
    Array.fromAsync(pickAsync(r, rising(places))),
  // These two let other operations come between the steps of one pick.
  beginPick: (r, places, { pick, begun }) =>
    begun[begun.push(pick(r, rising(places))) - 1].next(),
  resumePick: (_, __, { begun }) => begun.at(-1)?.next(),
};

export const OPERATIONS = {
  ...CACHE_OPERATIONS,
  next: (r) => r.next(),
  async walk(r) {
    const steps = [];
    while (steps.length < 5) steps.push(await r.next());
    return steps;
  },
  read: async (r, [a]) => [...await r.read(a - r.index)],
  readToEnd: async (r) => [...await r.read(Infinity)],
  async stream(r, _, { piece }) {
    const values = await piece(r);
    return values && [...values];
  },
  tee: (r, [a], { forks }) => void forks.push(...r.tee(1 + (a & 1))),
  get: (r) => r.get(),
  peek: (r, [a]) => r.peek(a - r.index),
  seek: (r, [a]) => void (r.index = a),
  restart: (r) => r.restart(),
  mark: (r, _, { marks }) => marks[marks.push([r, r.mark()]) - 1][1].index,
  unmark: (_, [a], { marks }) => marks.at(a % marks.length)?.[1].close(),
  rewind(_, [a], { marks }) {
    const [r, mark] = marks.at(a % marks.length) ?? [];
    if (r) r.index = mark.index;
  },
  indexed: async (r) => (await r.indexed().next()).value,
  fork: (r, _, { forks }) => void forks.push(r.fork()),
  forkAt: (r, [a], { forks }) => void forks.push(r.fork(a)),
};

export function steps(names) {
  return fc.array(
    fc.record({
      name: fc.constantFrom(...names),
      cursor: fc.nat(11),
      places: fc.tuple(PLACE, PLACE, PLACE),
    }),
    { maxLength: 40, size: "max" },
  );
}

const ERRORS = [
  ["bad index", RangeError, /an (index|offset) must be/],
  ["bad count", RangeError, /as a count/],
  ["bad target", Error, /Cannot search for/],
  ["evicted", EvictedError, /oldest readable/],
  ["limit", RangeError, /limit is/],
  ["too long", RangeError, /cannot hold it/],
  ["past the end", RangeError, /has only/],
  ["misfit", Error, /Cannot store/],
  ["closed", Error, /was closed/],
];

/** The result of a call, or the model's word for its failure. */
export async function outcome(call) {
  try {
    return { result: await call() };
  } catch (error) {
    const known = ERRORS.find(([, kind, words]) =>
      error instanceof kind && words.test(error.message)
    );
    return { failure: known?.[0] ?? error };
  }
}
