// Correct rules whose values are objects, read at random over generations of
// snapshots. No check may refuse one. The oracle is a plain loop over the rule.

import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { memo } from "../../mod.ts";
import { range } from "../helpers.ts";
import { CARRIERS } from "../snapshot/helpers.ts";
import { assertAgrees, property } from "./property.ts";

const LENGTH = 60;
const TABLE = range(0, 1500).map((i) => ({ weight: i % 7 ? i : NaN }));
const INDEX = new Map(TABLE.entries());

/** Each gives one field of the state at `n`. */
const TRAITS = {
  nested: (n, before) => ({
    list: [
      { low: Math.min(before?.nested.list[0].low ?? Infinity, 9 - n) },
      -0,
    ],
    floats: Float64Array.of(n / 3, NaN),
    seen: new Set([...before?.nested.seen ?? [], BigInt(n % 5)]),
    when: new Map([[n, new Date(n)]]),
    holes: Object.assign([], { [n]: undefined }),
  }),
  handedOn: (_, before) => before?.handedOn ?? TABLE,
  global: () => INDEX,
  row: (n) => TABLE[n],
  before: (_, before) => before,
  ring(n) {
    const ring = { n };
    return ring.next = { ring };
  },
};

/** What a reader may see of a state, without its whole past or the large tables. */
const viewOf = ({ x, nested, handedOn, global, row, before, ring }) => [
  ...[x, nested, row, ring, before?.x, before?.before?.x],
  ...[handedOn?.[x % 1500], global?.get(x % 1500)],
];

function stateAt(n, before, traits) {
  const state = { x: ((before?.x ?? 1) * 31 + n) % 10_007 };
  for (const name of traits) state[name] = TRAITS[name](n, before);
  return state;
}

const GENERATION = fc.record({
  reads: fc.array(fc.tuple(fc.nat(LENGTH - 1), fc.boolean()), { maxLength: 6 }),
  back: fc.oneof(fc.constant(0), fc.nat(LENGTH)),
  carrier: fc.constantFrom(...Object.keys(CARRIERS)),
  givesPrefix: fc.boolean(),
  verify: fc.constantFrom(true, true, false),
});

property(
  "no check refuses a correct rule whose values are objects",
  60,
  fc.subarray(Object.keys(TRAITS)),
  fc.record({
    history: fc.constantFrom(1, 2, 5, 12),
    checkpoint: fc.constantFrom(undefined, 1, 2, 4, 7, 16),
  }),
  fc.array(GENERATION, { minLength: 1, maxLength: 4 }),
  (traits, shape, generations) => {
    const truth = [];
    for (const n of range(0, LENGTH)) {
      truth.push(stateAt(n, truth[n - 1], traits));
    }
    const rule = (n, self) => stateAt(n, self.at(n - 1), traits);
    const stretches = shape.checkpoint && 1;
    let resume = null;
    for (const { reads, back, carrier, givesPrefix, verify } of generations) {
      const prefix = givesPrefix || !resume
        ? [stateAt(0, undefined, traits)]
        : undefined;
      const m = memo(rule, { ...shape, stretches, prefix, resume, verify });
      for (const [place, isLabelled] of reads) {
        const n = Math.max(place, m.oldest);
        const state = m.at(n);
        assertAgrees(viewOf(state), viewOf(truth[n]), `State ${n}`);
        if (isLabelled) state.label = { by: "a reader", n };
      }
      const end = shape.checkpoint
        ? Math.max(m.evaluated - back, 1)
        : m.evaluated;
      resume = CARRIERS[carrier](m.snapshot(end));
      assertEquals(resume.evaluated, end);
    }
  },
);
