// Random programs on a Memo with `checkpoint`. The oracle is the same rule in a
// Memo with no `history`.

import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { memo } from "../../mod.ts";
import { CHUNK } from "../helpers.ts";
import { CACHE_OPERATIONS, OPERATIONS, steps } from "./operations.ts";
import { assertAgrees, property } from "./property.ts";
import { FIRSTS, startingAt } from "./recurrence.ts";
import { choices, specify } from "./sequences.ts";
import { compareStep, sideOf } from "./sides.ts";

/** Reads far enough apart to drop whichever stretch was in use. */
function evict(r) {
  const { oldest, evaluated } = r;
  for (let i = 0; i < 6 && oldest < evaluated; i++) {
    r.at(oldest + Math.floor((evaluated - oldest) * i / 6));
  }
}

/** An end past the rule's error. `oracleFor` says why it may not be `Infinity`. */
const endFor = ({ first, values }) => first ? values.length + 9 : Infinity;

const ON_MEMO = {
  ...CACHE_OPERATIONS,
  evict,
  sliceToEnd: (r, [a], { spec }) => r.slice(a, endFor(spec)),
  consume(r) {
    const { values, rest } = r.consume();
    return [values, rest.index];
  },
  values: (r, _, { forks }) => void forks.push(r.values()),
  bisectEvicting: (r, [a], { spec }) =>
    r.bisect((value, index) => {
      if (index % 8 === 0 && index - spec.first < 300) evict(r);
      assertAgrees(value, spec.values[index], "The predicate's value");
      return index >= a;
    }),
  // The pieces are read only after all of them were taken.
  chunksEvicting(r, [a, b]) {
    const pieces = [];
    for (const piece of r.chunks(a, b)) {
      if (pieces.push(piece) < 9) evict(r);
    }
    return pieces.flatMap((piece) => [...piece]);
  },
  // The value may be gone from memory, but it is never another one.
  recall(r, [a], { spec }) {
    const value = r.recall(a);
    return value === undefined || Object.is(value, spec.values[a]);
  },
};
const ALL = {
  ...OPERATIONS,
  ...ON_MEMO,
  readToEnd: (r, _, { spec }) => r.read(endFor(spec) - r.index),
};

/** It gives the values of `spec`, and checks the earlier ones that it may read. */
function ruleFor(spec, history, calls) {
  const { first, values, unshifted: { given } = spec } = spec;
  const cuts = new Set(spec.cuts);
  return (n, self) => {
    calls.push(n);
    assertEquals(self.evaluated, n);
    for (const back of [1, history >> 1, history]) {
      if (back < 1 || back > Math.min(history, n - first)) continue;
      assertAgrees(self.at(n - back), values[n - back], "Its own past");
    }
    if (cuts.delete(n - spec.prefixLength)) throw "cut";
    if (n - first >= given.length) throw "own";
    return given[n - first];
  };
}

/** The same sequence, with each value in an object. */
function boxed(spec) {
  if (spec.options.type) return spec;
  const values = spec.values.map((value) => ({ value }));
  const prefix = values.slice(0, spec.prefixLength);
  const options = { ...spec.options, prefix };
  return { ...spec, values, given: values, options, isSorted: false };
}

/**
 * With the `oldest` option, a Memo needs a `history`. One that is longer than the
 * sequence releases nothing, but still refuses a slice to `Infinity`.
 */
function oracleFor(spec, rule) {
  const history = spec.first ? 2 ** 24 : undefined;
  return memo(rule, { ...spec.options, history, limit: undefined });
}

async function compare(spec, given, program) {
  const history = spec.history === Infinity ? 2 : spec.history;
  // Any sequence that fits without `checkpoint` must fit with it.
  const limit = spec.limit === Infinity ? undefined : spec.length + 1;
  const options = { ...spec.options, history, limit, ...given };
  const calls = [];
  const sides = [
    memo(ruleFor(spec, history, calls), options),
    oracleFor(spec, ruleFor(spec, history, [])),
  ].map((m) => sideOf(m, spec));

  for (const { name, cursor, places } of program) {
    const { forks } = sides[1];
    let which = cursor % forks.length;
    if (!(name in ON_MEMO)) which ||= 1;
    if (name === "consume" || name === "values") which = 0;
    calls.length = 0;
    await compareStep(sides, which, ALL[name], { name, places });
    if (!/evict|bisect/i.test(name)) {
      assert(new Set(calls).size === calls.length, `${name} repeats a call`);
    }
  }
}

const STRETCHES = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: 1, max: 9 }) },
  { weight: 2, arbitrary: fc.constantFrom(16, 64, 100, 255, 1024) },
  { weight: 1, arbitrary: fc.constantFrom(CHUNK - 1, CHUNK, CHUNK + 1) },
);

property(
  "a Memo with checkpoint reads like one with no history",
  300,
  choices(1),
  fc.record({
    checkpoint: STRETCHES,
    stretches: fc.constantFrom(undefined, 1, 2, 7),
  }),
  fc.oneof(fc.constant(0), fc.constant(0), FIRSTS),
  fc.nat(3),
  steps(Object.keys(ALL)),
  (choice, options, first, plainness, program) => {
    const spec = specify({ ...choice, blockSizes: undefined });
    const shifted = startingAt(first, plainness ? spec : boxed(spec));
    return compare(shifted, options, program);
  },
);
