// Random programs on a rule with `size`. The oracle is a Memo over an array of the
// same values. With `history` alone, model_test.ts has the cases that release.

import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { memo } from "../../mod.ts";
import { CHUNK } from "../helpers.ts";
import { CACHE_OPERATIONS, OPERATIONS, steps } from "./operations.ts";
import { assertAgrees, property } from "./property.ts";
import { choices, specify } from "./sequences.ts";
import { compareStep, sideOf } from "./sides.ts";

async function compare(choice, options, spare, program) {
  const plain = {
    blockSizes: undefined,
    misfitBack: undefined,
    limit: Infinity,
  };
  const spec = specify({ ...choice, ...plain });
  const { given, length: size, prefixLength, options: { type, prefix } } = spec;
  const rule = (n, self) => {
    assert(n >= prefixLength && n < size, `The rule was called for ${n}`);
    assertEquals([self.size, self.exhausted], [size, false]);
    for (const back of [1, Math.min(n, options.history)]) {
      if (!n || !options.history) break;
      assertAgrees(self.at(n - back), spec.values[n - back], "Its own past");
    }
    return given[n];
  };
  const common = {
    type,
    prefix,
    limit: choice.limit === Infinity ? Infinity : size,
  };
  // What is cut from a prefix need not even fit the type.
  const longer = prefixLength === size ? [...prefix, ...spare] : prefix;
  const sides = [
    sideOf(memo(rule, { ...common, ...options, prefix: longer, size }), spec),
    sideOf(memo(given.slice(prefixLength), common), spec, () => []),
  ];

  for (const { name, cursor, places } of program) {
    // With `checkpoint`, a value that is known need not be in memory.
    if (name === "recall" && options.checkpoint) continue;
    const { forks } = sides[1];
    let which = cursor % forks.length;
    if (!(name in CACHE_OPERATIONS)) which ||= 1;
    await compareStep(sides, which, OPERATIONS[name], { name, places });
  }
}

const SPARE = fc.array(fc.constant("cut"), { maxLength: 2 });
const PROGRAM = steps(Object.keys(OPERATIONS));

property(
  "a rule with size reads like an array",
  300,
  choices(1),
  fc.constantFrom({}, { history: 6 * CHUNK }),
  SPARE,
  PROGRAM,
  compare,
);

property(
  "a rule with size and checkpoint reads like an array, at any edge of a stretch",
  400,
  choices(1),
  fc.record({
    checkpoint: fc.constantFrom(1, 2, 3, 4, 8, 10, 64, 100),
    history: fc.constantFrom(0, 1, 2, 5, 70),
    stretches: fc.constantFrom(1, 4),
  }),
  fc.nat(7),
  fc.integer({ min: -1, max: 1 }),
  SPARE,
  PROGRAM,
  (choice, options, count, offset, spare, program) => {
    const length = Math.max(count * options.checkpoint + offset, 0);
    return compare({ ...choice, length }, options, spare, program);
  },
);
