// Random programs on a Memo with `checkpoint`. The oracle is the same rule in a
// Memo with no `history`.

import { assert } from "@std/assert";
import fc from "fast-check";
import { memo } from "../../mod.ts";
import { steps } from "./operations.ts";
import { property } from "./property.ts";
import { FIRSTS, startingAt } from "./recurrence.ts";
import { ALL, boxed, forkFor, oracleFor, ruleFor, STRETCHES } from "./rules.ts";
import { choices, specify } from "./sequences.ts";
import { compareStep, sideOf } from "./sides.ts";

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

  for (const step of program) {
    const { name } = step;
    const which = forkFor(step, sides[1].forks.length);
    calls.length = 0;
    await compareStep(sides, which, ALL[name], step);
    if (!/evict|bisect/i.test(name)) {
      assert(new Set(calls).size === calls.length, `${name} repeats a call`);
    }
  }
}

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
