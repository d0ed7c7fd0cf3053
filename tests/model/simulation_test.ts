// Random programs on a simulation, over generations of snapshots between which its
// input changes. The true values come from one call of `fill` over one long array.

import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { memo, simulation } from "../../mod.ts";
import { inMemory } from "../checkpoint/helpers.ts";
import { assertSame, CHUNK, range } from "../helpers.ts";
import { count } from "../simulation/helpers.ts";
import { CARRIERS } from "../snapshot/helpers.ts";
import { locate, PLACE, steps } from "./operations.ts";
import { assertAgrees, property } from "./property.ts";
import { ALL, forkFor } from "./rules.ts";
import { compareStep, sideOf } from "./sides.ts";

/** `stream` gives whatever is cached, so it would tell the two sides apart. */
const NAMES = Object.keys(ALL).filter((name) => name !== "stream");

/** Each has a first state, and a step that takes one input and gives one value. */
const MACHINES = {
  sum: [{ sum: 0 }, (state, input) => state.sum += input],
  floats: [
    { x: 1, v: 0 },
    (s, input) => s.x += 0.1 * (s.v -= 0.1 * s.x - input),
  ],
  delay: [{ line: new Int16Array(20), at: [0] }, ({ line, at }, input) => {
    at[0] = (at[0] + 1) % 20;
    return line[at[0]] += input - line[(at[0] + 7) % 20];
  }],
  changing: [new Map(), (seen, input) => {
    const key = (input + seen.size) % 6;
    if (!seen.delete(key)) seen.set(key, { by: [BigInt(input)] });
    return [...seen.keys()].reduce((sum, key) => 7 * sum + key, 0);
  }],
};

/** `trip` runs before each step, with its index. */
function fillFor({ machine, type }, input, trip = () => {}) {
  const [, step] = MACHINES[machine];
  return (block, state, start) => {
    for (let i = 0; i < block.length; i++) {
      trip(start + i);
      const value = step(state, input[start + i]);
      block[i] = type === BigInt64Array ? BigInt(Math.round(value)) : value;
    }
  };
}

/** A simulation of `input`, and a Memo that reads its true values from an array. */
function sidesFor(choice, input, resume, cutAt, calls) {
  const { machine, type, blockSize, hasSize, stretches, verify } = choice;
  const [state] = MACHINES[machine];
  const values = new type(input.length);
  fillFor(choice, input)(values, structuredClone(state), 0);
  const size = hasSize ? input.length : undefined;
  const known = resume?.evaluated ?? 0;
  const startOf = (n) => n - n % blockSize;

  // The input runs out, and one step fails once. Either loses its whole block.
  const cuts = [0, 1].map(() => new Set(cutAt < known ? [] : [cutAt]));
  const fill = fillFor(choice, input, (n) => {
    if (n % blockSize === 0) calls.push(n);
    if (n >= input.length) throw "own";
    if (cuts[0].delete(n)) throw "cut";
  });
  function rule(n) {
    const isCut = n === startOf(cutAt) && cutAt < input.length;
    if (isCut && cuts[1].delete(cutAt)) throw "cut";
    if (!hasSize && n === startOf(input.length)) throw "own";
    return values[n];
  }
  const options = { state, type, blockSize, size, stretches, verify, resume };
  const spec = {
    values: [...values],
    oddAt: cutAt,
    isSorted: machine === "sum" && type !== Uint8Array,
  };
  return [
    simulation(fill, options),
    memo(rule, { type, size, prefix: values.slice(0, known) }),
  ].map((m) => sideOf(m, spec));
}

/** After `operation`, a side computes the rest of its block, if there is one. */
const inBlocks = (operation, blockSize) => async (r, places, side) => {
  try {
    return await operation(r, places, side);
  } finally {
    const [m] = side.forks;
    const end = Math.ceil(m.evaluated / blockSize) * blockSize;
    const last = Math.min(end, m.size ?? end) - 1;
    if (side.isOracle && last >= 0) m.has(last);
  }
};

async function compare(choice, generations) {
  const { blockSize } = choice;
  let [input, resume] = [[]];
  for (
    const { blocks, edge, seed, cut, program, place, carrier } of generations
  ) {
    const known = resume?.evaluated ?? 0;
    const length = known + Math.max(blocks * blockSize + edge, 0);
    input = range(0, length).map((n) =>
      n < known ? input[n] : (n * n + seed) % 5
    );
    const calls = [];
    const sides = sidesFor(
      choice,
      input,
      resume,
      cut % (2 * length + 1),
      calls,
    );
    sides[1].isOracle = true;
    const [m] = sides[0].forks;
    assertEquals([m.evaluated, calls], [known, []]);
    if (resume) assertAgrees(m.snapshot(), resume, "The snapshot");

    for (const step of program) {
      const which = forkFor(step, sides[1].forks.length);
      const before = m.evaluated;
      calls.length = 0;
      await compareStep(
        sides,
        which,
        inBlocks(ALL[step.name], blockSize),
        step,
      );
      const fresh = [...new Set(calls)].filter((start) => start >= before);
      assertEquals(fresh, fresh.map((_, i) => before + i * blockSize));
      // The check of a resume may have replayed one block before the read did.
      const most = new Set(calls).size + Number(!!resume);
      assert(
        calls.length <= most || /evict|bisect/i.test(step.name),
        "A call repeats",
      );
    }
    await compareStep(sides, 0, ALL.sliceCached, { name: "slice", places: [] });

    const { evaluated } = m;
    const state = {
      oldest: 0,
      evaluated,
      index: evaluated,
      sequence: sides[0],
    };
    const end = Math.min(Math.abs(Math.trunc(locate(place, state))), evaluated);
    calls.length = 0;
    resume = CARRIERS[carrier](m.snapshot(end));
    assertEquals([resume.evaluated, calls], [end - end % blockSize, []]);
  }
}

property(
  "a simulation reads like one call of its fill over one long array",
  300,
  fc.record({
    machine: fc.constantFrom(...Object.keys(MACHINES)),
    type: fc.constantFrom(
      Float64Array,
      Float32Array,
      Uint8Array,
      BigInt64Array,
    ),
    blockSize: fc.oneof(
      { weight: 60, arbitrary: fc.integer({ min: 1, max: 9 }) },
      { weight: 20, arbitrary: fc.constantFrom(16, 64, 100) },
      { weight: 1, arbitrary: fc.constant(CHUNK + 1) },
    ),
    hasSize: fc.boolean(),
    stretches: fc.constantFrom(undefined, 1, 2),
    verify: fc.boolean(),
  }),
  fc.array(
    fc.record({
      blocks: fc.nat(8),
      edge: fc.integer({ min: -1, max: 1 }),
      seed: fc.nat(4),
      cut: fc.nat(),
      program: steps(NAMES).map((program) => program.slice(0, 15)),
      place: PLACE,
      carrier: fc.constantFrom(...Object.keys(CARRIERS)),
    }),
    { minLength: 1, maxLength: 4 },
  ),
  compare,
);

property(
  "a simulation goes as far as its limit holds two blocks and the saved states",
  200,
  fc.integer({ min: 1, max: 9 }),
  fc.nat(150),
  fc.nat(25),
  fc.nat(3),
  fc.array(fc.nat()),
  (blockSize, spare, first, growth, reads) => {
    // State `n` has its counter, and a list that grows. Two objects count as two.
    const countIn = (n) => Math.max(1 + first + n * growth, 2);
    const heldUpTo = (n) =>
      range(0, n + 1).reduce((sum, i) => sum + countIn(i), 0);
    const limit = 2 * blockSize + countIn(0) + spare;
    let blocks = 1;
    while (2 * blockSize + heldUpTo(blocks) <= limit) blocks++;
    function fill(block, state) {
      count(block, state);
      state.list.push(...range(0, growth));
    }
    const options = {
      state: { n: 0, list: range(0, first) },
      blockSize,
      limit,
    };
    const full = simulation(fill, options);
    const end = blocks * blockSize;
    assertThrows(() => full.at(1e9), RangeError, `limit is ${limit} values`);

    const resume = full.snapshot();
    for (const m of [full, simulation(fill, { ...options, resume })]) {
      for (const index of reads.map((read) => read % end)) {
        assertEquals(m.at(index), index);
        assert(inMemory(m).length + heldUpTo(blocks - 1) <= limit);
      }
      assertThrows(
        () => m.at(end),
        RangeError,
        "each value in the saved states",
      );
      assertEquals(m.evaluated, end);
    }
    const raised = simulation(fill, { ...options, resume, limit: Infinity });
    assertSame(raised.slice(0, end + 20), range(0, end + 20));
  },
);
