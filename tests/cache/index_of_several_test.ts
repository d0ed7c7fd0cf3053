import { Buffer } from "node:buffer";
import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { AsyncReiterator, memo, recurrence, Reiterator } from "../../mod.ts";
import { Store } from "../../src/storage/store.ts";
import { watched } from "../checkpoint/helpers.ts";
import {
  CHUNK,
  contract,
  failing,
  manual,
  naturals,
  range,
  test,
  thrownBy,
} from "../helpers.ts";
import { BYTES, CASES, cutAt } from "./near_misses.ts";

/** Every match from `start` on, overlapping ones too. */
async function matches(indexOf, start = 0) {
  const found = [];
  while ((start = await indexOf(start) + 1)) found.push(start - 1);
  return found;
}

test("several values are found as in a Buffer, wherever the blocks are cut", async () => {
  await fc.assert(
    fc.asyncProperty(CASES, async ({ text, target }) => {
      const expected = await matches((start) => text.indexOf(target, start));
      const places = range(0, text.length + 1);
      for (const cuts of [places, ...places.map((place) => [place])]) {
        for (const Class of [Reiterator, AsyncReiterator]) {
          const r = Class.fromChunks(cutAt(text, cuts), BYTES);
          assertEquals(await matches((i) => r.indexOf(target, i)), expected);
        }
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("several values are found across the edge of a chunk or a ring", async () => {
  await fc.assert(
    fc.asyncProperty(
      CASES,
      fc.constantFrom(256, CHUNK, 2 * CHUNK, 8 * CHUNK, 16 * CHUNK),
      fc.nat(),
      fc.constantFrom(100, 5000, 2 * CHUNK),
      fc.constantFrom(Reiterator, AsyncReiterator),
      fc.constantFrom(Infinity, 0, 5 * CHUNK),
      async ({ text, target }, edge, shift, size, Class, history) => {
        const start = edge - shift % (text.length + 1);
        const bytes = Buffer.alloc(edge + 300, 9).fill(0, 0, 20);
        bytes.set(text, start);
        const cuts = range(1, Math.ceil(bytes.length / size)).map((i) =>
          i * size
        );
        const r = Class.fromChunks(cutAt(bytes, cuts), { ...BYTES, history });
        r.index = shift % 2 ? start : 0;
        const from = r.index;
        const walk = (i) => (r.index = i, r.indexOf(target));
        assertEquals(
          await matches(walk, from),
          await matches((i) => bytes.indexOf(target, i), from),
        );
      },
    ),
    { seed: 1, numRuns: 400 },
  );
});

test("a rule finds several values past its history, and across stretches", async () => {
  await fc.assert(
    fc.asyncProperty(CASES, fc.nat(8), async ({ text, target }, stretch) => {
      const checkpoint = stretch ? stretch + 1 : undefined;
      const options = { ...BYTES, size: text.length, history: 1, checkpoint };
      const m = recurrence((n) => text[n], options);
      const first = text.indexOf(target);
      assertEquals(
        [m.indexOf(target), m.evaluated],
        [first, first < 0 ? text.length : first + target.length],
      );
      if (!checkpoint) return;
      assertEquals(
        await matches((start) => m.values().indexOf(target, start)),
        await matches((start) => text.indexOf(target, start)),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("several values of any type are compared by ===", () => {
  for (
    const [type, alphabet] of [
      [Int8Array, [-1, 127, -128]],
      [Uint16Array, [1, 257, 513]],
      [Float16Array, [-1, -0, 0.5]],
      [Float64Array, [0.25, 0, -Infinity]],
      [BigUint64Array, [2n ** 63n, 2n ** 63n + 1n, 0n]],
    ]
  ) {
    const spell = (bytes) => [...bytes].map((byte) => alphabet[byte]);
    fc.assert(
      fc.property(CASES, ({ text, target }) => {
        const m = memo([], { type, prefix: spell(text) });
        const values = spell(target);
        const zeroed = values.map((value) => value === 0 ? -value : value);
        for (const given of [values, zeroed, type.from(values)]) {
          assertEquals(m.indexOf(given), text.indexOf(target));
        }
      }),
      { seed: 1 },
    );
  }
});

test("a value that the type cannot hold is not wrapped or rounded to match", () => {
  for (const length of [1, 2, 9]) {
    const zeros = memo([], { ...BYTES, prefix: new Uint8Array(50) });
    for (const value of [256, 0.5, -256]) {
      assertEquals(zeros.indexOf(Array(length).fill(value)), -1);
    }
  }
});

contract(
  "a search for several values pulls to its last one",
  async ({ open }) => {
    const [r, source] = open([1, 1, 1, 2, 1, 1, 2, 3], BYTES);
    assertEquals([await r.indexOf([1, 1, 2]), source.pulls, r.index], [
      1,
      4,
      0,
    ]);
    r.index = 2;
    assertEquals([await r.indexOf([1, 1, 2]), source.pulls], [4, 7]);
    assertEquals([await r.indexOf([2, 3, 4]), r.exhausted], [-1, true]);
    assertEquals(await r.indexOf([2, 3], 99), -1);
  },
);

contract("an error in the middle of a match is not taken for -1", async (
  { open, fails },
) => {
  const [r] = open(failing([1, 2], "lost"), BYTES);
  assertEquals(await thrownBy(() => r.indexOf([2, 3])), "lost");
  assertEquals(await r.indexOf([1, 2]), 0);
  const [endless] = open(naturals(), { ...BYTES, limit: 9, history: 0 });
  await fails(() => endless.indexOf([8, 9]), RangeError, "limit is 9");
  assertEquals(await endless.indexOf([7, 8]), 7);
});

contract("a bad array is refused before any pull", async ({ open, fails }) => {
  const detached = Uint8Array.of(1);
  detached.buffer.transfer();
  for (
    const [type, target, ErrorClass, words] of [
      [Uint8Array, [], RangeError, "at least one value"],
      [Uint8Array, new Uint8Array(), RangeError, "at least one value"],
      [Uint8Array, detached, TypeError, "was transferred"],
      [Uint8Array, [13, "\n"], TypeError, "so give its code, 10"],
      [Uint8Array, [1, 2n], TypeError, "Number(…) makes one"],
      [Uint8Array, Array(2), TypeError, "Cannot search for undefined"],
      [Uint8Array, [[1]], TypeError, "put only those in the target"],
      [Uint8Array, [() => true], TypeError, "put only those in the target"],
      [Uint8Array, new ArrayBuffer(1), TypeError, "an array of them"],
      [Uint8Array, "\r\n", TypeError, "encode the text with a TextEncoder"],
      [Uint16Array, "\r\n", TypeError, "encode the text as an array"],
      [Float32Array, "0.5", TypeError, "Number(…) makes one"],
      [Float32Array, Float32Array.of(1, NaN), RangeError, "NaN"],
      [BigInt64Array, Uint8Array.of(1), TypeError, "holds bigints"],
    ]
  ) {
    const [r, source] = open(naturals(), { type });
    await fails(() => r.indexOf(target), ErrorClass, words);
    assertEquals(source.pulls, 0);
  }
});

contract("without type, an array is one value", async ({ open }) => {
  const [pair, empty] = [[1, 2], []];
  const [r] = open([1, 2, [1, 2], pair, empty]);
  assertEquals([await r.indexOf(pair), await r.indexOf(empty)], [3, 4]);
  assertEquals(await r.indexOf([1, 2]), -1);
});

test("a change to the target after the call has no effect", async () => {
  for (const target of [[1, 2], Uint8Array.of(1, 2)]) {
    const source = manual();
    const search = new AsyncReiterator(source, BYTES).indexOf(target);
    target.fill(7);
    for (const value of [7, 7, 1, 2]) await source.give(value);
    assertEquals(await search, 2);
  }
});

test("searches that wait together each keep their own partial match", async () => {
  const source = manual();
  const r = AsyncReiterator.fromChunks(source, { ...BYTES, history: 0 });
  const searches = [r.indexOf([1, 2, 3]), r.indexOf([2, 1]), r.indexOf(3)];
  r.index = 1000;
  for (const block of [[1, 2], [1], [], [2], [3]]) await source.give(block);
  assertEquals(await Promise.all(searches), [2, 1, 4]);
});

test("a search for several values reads each value once at most", async () => {
  const { get } = Store.prototype;
  let reads = 0;
  Store.prototype.get = function (index) {
    return reads++, get.call(this, index);
  };
  try {
    const zeros = new Uint8Array(5000);
    for (const Class of [Reiterator, AsyncReiterator]) {
      for (const cuts of [[], range(1, 5000), [399, 798, 1200]]) {
        for (const place of [0, 200, 399]) {
          const r = Class.fromChunks(cutAt(zeros, cuts), BYTES);
          reads = 0;
          assertEquals(await r.indexOf(zeros.slice(0, 400).with(place, 1)), -1);
          // The queue of an AsyncReiterator reads the last value of each block
          // too.
          assert(reads > 0 && reads <= 5001 + cuts.length, `${reads} reads`);
        }
      }
    }
  } finally {
    Store.prototype.get = get;
  }
});

test("with checkpoint, a search for several values replays each stretch once", () => {
  const { m, costOf } = watched({ type: Int32Array, stretches: 1 });
  m.at(199);
  const search = () => assertEquals(m.indexOf(range(45, 80), 20), 45);
  assertEquals(costOf(search), 60);
});

test("a search for several values in a transferred chunk says so", () => {
  for (const length of [2, 20]) {
    const m = memo(new Uint8Array(2 * CHUNK), BYTES);
    m.has(2 * CHUNK);
    const [{ buffer }] = m.chunks(CHUNK, CHUNK + 1);
    buffer.transfer();
    const search = () => m.indexOf(Array(length).fill(1));
    assertThrows(search, TypeError, "transferred");
  }
});

const NEEDS_TYPE = "add the option type: Uint8Array";
const DELIMITERS = [Uint8Array.of(13, 10), [13, 10], "\n"];

contract(
  "without type, a delimiter among bytes is refused at the first block",
  async ({ openItems, fails }) => {
    for (const target of DELIMITERS) {
      const [r, source] = openItems(
        naturals().map(() => Uint8Array.of(1, 13, 10)),
        { limit: 99 },
      );
      await fails(() => r.indexOf(target), TypeError, NEEDS_TYPE);
      await fails(() => r.indexOf(target, 50), TypeError, NEEDS_TYPE);
      assertEquals([source.pulls, await r.indexOf(10)], [1, 2]);
    }
  },
  ({ inBlocks }) => inBlocks,
);

contract(
  "without type, a delimiter is refused in a source that is a typed array",
  async ({ build, fails }) => {
    for (const target of DELIMITERS) {
      const r = build(Uint8Array.of(1, 13, 10));
      await fails(() => r.indexOf(target), TypeError, NEEDS_TYPE);
      assertEquals([r.evaluated, await r.indexOf(10)], [0, 2]);
    }
  },
  ({ inBlocks }) => !inBlocks,
);

contract(
  "a string is found in plain blocks, until a block is a typed array",
  async ({ openItems, fails }) => {
    const [r] = openItems([["a", "\n"], Uint8Array.of(10)]);
    assertEquals([await r.indexOf("\n"), await r.at(2)], [1, 10]);
    await fails(() => r.indexOf("\n"), TypeError, "encode the text");
  },
  ({ inBlocks }) => inBlocks,
);
