// Random programs that go on in a resumed Memo, again and again. Each time, the
// oracle is made anew from the true values, by `prefix` and `oldest`.

import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { memo } from "../../mod.ts";
import { CARRIERS } from "../snapshot/helpers.ts";
import { locate, PLACE, steps } from "./operations.ts";
import { assertAgrees, property } from "./property.ts";
import { FIRSTS, startingAt } from "./recurrence.ts";
import { ALL, boxed, forkFor, oracleFor, ruleFor, STRETCHES } from "./rules.ts";
import { choices, specify } from "./sequences.ts";
import { compareStep, sideOf } from "./sides.ts";

/** With `history` alone, old values must be gone from the oracle too. */
const isRolling = ({ history, checkpoint }) =>
  history < Infinity && !checkpoint;

/** The first value that a Memo has, once it has resumed at `end`. */
const startFor = (end, { first }, options) =>
  isRolling(options) ? Math.max(end - options.history, first) : first;

/** A Memo that has the true values up to `end`. */
function oracleAt(end, spec, options, rule) {
  const oldest = startFor(end, spec, options);
  const prefix = spec.values.slice(oldest, end);
  return isRolling(options)
    ? memo(rule, { ...options, oldest, prefix })
    : oracleFor({ ...spec, options: { ...spec.options, prefix } }, rule);
}

/** The name of the error that a snapshot at `end` must throw, if any. */
function refusalFor(end, { evaluated, oldest }, spec, options) {
  if (!Number.isInteger(end) || end < 0 || end > evaluated) return "RangeError";
  const start = startFor(end, spec, options);
  const isGone = end < spec.first || start < Math.min(oldest, end);
  return isGone ? "EvictedError" : undefined;
}

function attempt(take) {
  try {
    return { snapshot: take() };
  } catch (error) {
    return { refusal: error.name };
  }
}

async function compare(spec, options, generations) {
  const calls = [[], []];
  const reach = Math.min(options.history, spec.length);
  const [rule, twin] = calls.map((list) => ruleFor(spec, reach, list));
  const first = isRolling(options)
    ? memo(twin, options)
    : oracleFor(spec, twin);
  let sides = [memo(rule, options), first].map((m) => sideOf(m, spec));
  const forget = () => calls.forEach((list) => list.length = 0);

  for (const { program, place, carrier } of generations) {
    const [m, oracle] = sides.map(({ forks }) => forks[0]);
    for (const step of program) {
      const known = m.evaluated;
      const which = forkFor(step, sides[1].forks.length);
      forget();
      await compareStep(sides, which, ALL[step.name], step);
      const fresh = options.checkpoint
        ? [...new Set(calls[0])].filter((n) => n >= known)
        : calls[0];
      assertAgrees(
        fresh,
        options.checkpoint ? [...new Set(calls[1])] : calls[1],
        "Calls",
      );
    }

    const { oldest, evaluated } = oracle;
    const state = { oldest, evaluated, index: evaluated, sequence: { spec } };
    const end = place ? locate(place, state) : evaluated;
    forget();
    const { snapshot, refusal } = attempt(() => m.snapshot(place && end));
    assertEquals(refusal, refusalFor(end, oracle, spec, options));
    assertEquals([m.oldest, m.evaluated], [oldest, evaluated]);
    const from = options.checkpoint && place
      ? end - end % options.checkpoint
      : end;
    assert(
      calls[0].every((n, i) => n >= from + i && n < end),
      "It replays more",
    );
    if (refusal) continue;

    forget();
    // A search for an object finds only the very same one.
    const resume = spec.isBoxed ? snapshot : CARRIERS[carrier](snapshot);
    const resumed = memo(rule, { ...options, resume });
    assertAgrees(
      resumed.snapshot(),
      snapshot,
      "The snapshot of a resumed Memo",
    );
    assertEquals([resumed.evaluated, calls[0]], [end, []]);
    sides = [resumed, oracleAt(end, spec, options, twin)]
      .map((m) => sideOf(m, spec));
  }
  // The last Memo is read too.
  await compareStep(sides, 0, ALL.sliceCached, { name: "slice", places: [] });
}

const NAMES = Object.keys(ALL);
const GENERATIONS = fc.array(
  fc.record({
    program: steps(NAMES).map((program) => program.slice(0, 8)),
    place: fc.option(PLACE, { nil: undefined, freq: 3 }),
    carrier: fc.constantFrom(...Object.keys(CARRIERS)),
  }),
  { minLength: 1, maxLength: 6, size: "max" },
);

const KINDS = {
  "no history": fc.constant({ history: Infinity }),
  "history alone": fc.constant({}),
  checkpoint: fc.record({
    checkpoint: STRETCHES,
    stretches: fc.constantFrom(undefined, 1, 2),
  }),
};

for (const [name, kind] of Object.entries(KINDS)) {
  property(
    `a resumed Memo with ${name} reads like one that has computed as much`,
    150,
    choices(1),
    kind,
    fc.oneof(fc.constant(0), fc.constant(0), FIRSTS),
    fc.nat(3),
    GENERATIONS,
    (choice, given, first, plainness, generations) => {
      const plain = specify({ ...choice, blockSizes: undefined });
      const spec = startingAt(
        given.history ? 0 : first,
        plainness ? plain : boxed(plain),
      );
      const history = spec.history === Infinity ? 2 : spec.history;
      // Any sequence that fits without `checkpoint` must fit with it.
      const isTight = given.checkpoint && spec.limit < Infinity;
      const limit = isTight ? spec.length + 1 : undefined;
      const options = { ...spec.options, history, limit, ...given };
      return compare(spec, options, generations);
    },
  );
}
