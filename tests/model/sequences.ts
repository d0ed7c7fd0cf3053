// Random sequences, and the sources that deliver them.

import fc from "fast-check";
import { CHUNK, DONE } from "../helpers.ts";

/**
 * How to make value i, what is stored for it, and a value that does not fit.
 * Without a type, `odd` is a value that storage has to widen for.
 */
const KINDS = [
  ...[-0, 2 ** 31, 0.5, "text"].map((odd) => ({ make: (i) => i, odd })),
  { make: (i) => (i >> 1) + 0.5, odd: "text" },
  { make: (i) => i >> 2 },
  { make: (i) => i % 5 ? i + 0.5 : [-0, NaN][i % 2] },
  { make: (i) => i % 3 ? `${i}` : undefined },
  { make: (i) => i % 127 === 126 && i % CHUNK < 300 ? null : i },
  { type: Float64Array, make: (i) => -i / 3, misfit: "1" },
  { type: Float32Array, make: (i) => i / 3, round: Math.fround, misfit: 1e39 },
  {
    type: Float16Array,
    make: (i) => i % 999 / 3,
    round: Math.f16round,
    misfit: 1e5,
  },
  { type: Int8Array, make: (i) => i % 251 - 125, misfit: 128 },
  { type: Uint8Array, make: (i) => i % 251, misfit: -1 },
  { type: Uint8ClampedArray, make: (i) => i % 251, misfit: 0.5 },
  { type: Int16Array, make: (i) => -(i % 30_011) - 1, misfit: NaN },
  { type: Uint16Array, make: (i) => i % 65_521, misfit: null },
  { type: Int32Array, make: (i) => i - 2 ** 31, misfit: 2 ** 31 },
  { type: Uint32Array, make: (i) => 2 ** 32 - 1 - i, misfit: 1n },
  { type: BigInt64Array, make: (i) => -BigInt(i), misfit: 1 },
  { type: BigUint64Array, make: (i) => 2n ** 63n + BigInt(i), misfit: -1n },
];

const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const near = (...edges) =>
  fc.tuple(fc.constantFrom(...edges), fc.integer({ min: -2, max: 2 })).map((
    [edge, offset],
  ) => edge + offset);

/** `large` is how often, in twenty, a size is at one of the large thresholds. */
function sizes(large) {
  return weighted([13, fc.nat(20)], [
    7 - large,
    near(8, 64, 128, 256, 512, 1024),
  ], [
    large,
    near(4096, 8192, CHUNK, CHUNK, 2 * CHUNK, 4 * CHUNK, 5 * CHUNK),
  ]);
}

export function choices(large) {
  const size = sizes(large);
  const orNone = (arbitrary) =>
    weighted([1, fc.constant(Infinity)], [1, arbitrary]);
  return fc.record({
    kind: weighted([1, fc.nat(8)], [1, fc.nat(KINDS.length - 1)]),
    length: size,
    oddAt: size,
    prefixLength: weighted([2, fc.constant(0)], [1, size]),
    capacity: fc.option(size, { nil: undefined }),
    history: orNone(size),
    limit: orNone(size),
    blockSizes: fc.option(fc.array(size, { maxLength: 4 }), {
      nil: undefined,
      freq: 2,
    }),
    typedBlocks: fc.boolean(),
    ending: fc.constantFrom("ended", "own"),
    misfitBack: fc.option(fc.nat(4), { nil: undefined, freq: 2 }),
    readsItself: fc.boolean(),
    // The numbers of the pulls at which the source throws "cut".
    cuts: weighted([1, fc.constant([])], [1, fc.array(size, { maxLength: 4 })]),
  });
}

/** The sizes of the blocks that deliver `left` values, if the source has blocks. */
function blocksFor({ blockSizes }, left) {
  const blocks = blockSizes && [];
  while (blocks && left > 0) {
    const cycle = [...blockSizes, 3];
    blocks.push(Math.min(cycle[blocks.length % cycle.length], left));
    left -= blocks.at(-1);
  }
  return blocks;
}

/** Works out everything that follows from the random choices. */
export function specify(choice) {
  const { type, make, round = (x) => x, misfit, odd } = KINDS[choice.kind];
  const prefixLength = Math.min(
    choice.prefixLength,
    choice.length,
    choice.limit,
  );
  const given = Array.from({ length: choice.length }, (_, i) => make(i));
  if (odd !== undefined && choice.oddAt < given.length) {
    given[choice.oddAt] = odd;
  }
  const values = given.map((value) => round(value));
  // Strings are left out, because they have no order against a numeric target.
  const isSorted = values.every((x, i) =>
    typeof x !== "string" && x >= values[i && i - 1]
  );

  let misfitAt = given.length - 1 - choice.misfitBack;
  if (type && misfitAt >= prefixLength) given[misfitAt] = misfit;
  else misfitAt = Infinity;

  const blocks = blocksFor(choice, given.length - prefixLength);
  const { capacity, history, limit } = choice;
  const options = {
    type,
    prefix: given.slice(0, prefixLength),
    capacity,
    history,
    limit,
  };
  return {
    ...choice,
    prefixLength,
    given,
    values,
    isSorted,
    misfitAt,
    blocks,
    options,
  };
}

/** The spec of the source that a retry opens. It mends a misfit at its start. */
export function resumedAt(index, spec) {
  const blocks = blocksFor(spec, spec.values.length - index);
  const mended = { given: spec.values, misfitAt: Infinity };
  const isMended = index >= spec.misfitAt;
  return { ...spec, prefixLength: index, blocks, ...isMended && mended };
}

/** Opens the sources of one sequence in turn, and counts the calls of them all. */
export function feed(spec, before) {
  const { first = 0, unshifted = spec } = spec;
  const sources = {
    pulls: 0,
    returns: 0,
    open(index) {
      const rest = index === undefined
        ? unshifted
        : resumedAt(index - first, unshifted);
      const inner = items(rest, (place) => before(first + place));
      return sources.latest = {
        next() {
          if (this !== sources.latest) throw "an old source was pulled";
          if (spec.cuts.includes(sources.pulls++)) throw "cut";
          return inner.next();
        },
        return: () => (sources.returns++, DONE),
        [Symbol.iterator]() {
          return this;
        },
      };
    },
  };
  return sources;
}

/** What the source hands over at each pull. `before` runs ahead of each. */
function* items(spec, before) {
  const { given, blocks, misfitAt, options: { type } } = spec;
  let index = spec.prefixLength;
  for (
    let pull = 0;
    blocks ? pull < blocks.length : index < given.length;
    pull++
  ) {
    before(index);
    if (!blocks) {
      yield given[index++];
      continue;
    }
    const block = given.slice(index, index += blocks[pull]);
    yield type && spec.typedBlocks && index <= misfitAt
      ? type.from(block)
      : block;
  }
  if (spec.ending === "own") throw "own";
}
