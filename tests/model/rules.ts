// The rules and operations of the programs whose oracle is another Memo.

import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { memo } from "../../mod.ts";
import { CHUNK } from "../helpers.ts";
import { CACHE_OPERATIONS, OPERATIONS } from "./operations.ts";
import { assertAgrees } from "./property.ts";

/** Reads far enough apart to drop whichever stretch was in use. */
function evict(r) {
  const { oldest, evaluated } = r;
  for (let i = 0; i < 6 && oldest < evaluated; i++) {
    r.at(oldest + Math.floor((evaluated - oldest) * i / 6));
  }
}

/**
 * An end just past the rule's error. With `history`, a range that is longer than
 * `limit` would be refused, and an oracle without it would not do that.
 */
const endFor = ({ values }) => values.length + 1;

const ON_MEMO = {
  ...CACHE_OPERATIONS,
  evict,
  slice: (r, [a, b], { spec }) => r.slice(a, Math.min(b, endFor(spec))),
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
export const ALL = {
  ...OPERATIONS,
  ...ON_MEMO,
  read: (r, [a], { spec }) => r.read(Math.min(a, endFor(spec)) - r.index),
  readToEnd: (r, _, { spec }) => r.read(endFor(spec) - r.index),
};

/** It gives the values of `spec`, and checks the earlier ones that it may read. */
export function ruleFor(spec, history, calls) {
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
export function boxed(spec) {
  if (spec.options.type) return spec;
  const values = spec.values.map((value) => ({ value }));
  const prefix = values.slice(0, spec.prefixLength);
  const options = { ...spec.options, prefix };
  return {
    ...spec,
    values,
    given: values,
    options,
    isSorted: false,
    isBoxed: true,
  };
}

/**
 * With the `oldest` option, a Memo needs a `history`. One that is longer than the
 * sequence releases nothing.
 */
export function oracleFor(spec, rule) {
  const history = spec.first ? 2 ** 24 : undefined;
  return memo(rule, { ...spec.options, history, limit: undefined });
}

export const STRETCHES = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: 1, max: 9 }) },
  { weight: 2, arbitrary: fc.constantFrom(16, 64, 100, 255, 1024) },
  { weight: 1, arbitrary: fc.constantFrom(CHUNK - 1, CHUNK, CHUNK + 1) },
);

/** Which of `count` forks takes a step. The first is the Memo itself. */
export function forkFor({ name, cursor }, count) {
  if (name === "consume" || name === "values") return 0;
  return cursor % count || (name in ON_MEMO ? 0 : 1);
}
