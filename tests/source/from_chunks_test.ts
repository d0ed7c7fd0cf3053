import { assertEquals, assertStrictEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { assertSame, CHUNK, contract, EDGES, range, take } from "../helpers.ts";

const blocks = (name, fn) => contract(name, fn, ({ inBlocks }) => inBlocks);

blocks("whole blocks are pulled, only when needed", async ({ openItems }) => {
  const [r, source] = openItems([
    [],
    [0, 1, 2],
    [],
    [],
    Uint8Array.of(3, 4),
    [],
  ]);
  assertEquals([await r.at(0), r.evaluated, source.pulls], [0, 3, 2]);
  assertEquals([await r.at(2), source.pulls], [2, 2]);
  assertEquals([await r.at(3), r.evaluated, source.pulls], [3, 5, 5]);
  assertEquals([await r.has(5), r.size, source.pulls], [false, 5, 7]);
});

blocks("size does not count blocks", ({ build }) => {
  assertStrictEquals(build([[1, 2], [3]]).size, undefined);
});

blocks(
  "blocks of every size join up, from a reused buffer",
  async ({ build }) => {
    const total = EDGES.reduce((a, b) => a + b);
    for (
      const [kind, type] of [[Int32Array], [Int32Array, Int32Array], [
        Int32Array,
        Float64Array,
      ], [Float64Array, Uint32Array]]
    ) {
      const buffer = new kind(EDGES.at(-1));
      let next = 0;
      const r = build(
        EDGES.values().map((size) => {
          buffer.set(range(next, next += size));
          return buffer.subarray(0, size);
        }),
        { type },
      );
      assertSame(await r.slice(0, Infinity), range(0, total));
    }
  },
);

blocks("blocks of different kinds stay exact", async ({ build }) => {
  const parts = [
    new Float64Array(200).fill(-0),
    BigInt64Array.of(1n, 2n),
    ["text", undefined, [1]],
    new Float32Array(CHUNK).fill(NaN),
    new BigUint64Array(3),
  ];
  assertSame(
    await build(parts).slice(0, Infinity),
    parts.flatMap((part) => [...part]),
  );
});

blocks(
  "a misfit inside a block fails at its own index",
  async ({ openItems, fails }) => {
    const cases = [
      [[1, 2, 256, 3], Uint8Array, RangeError],
      [Int8Array.of(1, 2, -1, 3), Uint8Array, RangeError],
      [Uint16Array.of(1, 2, 256, 3), Uint8ClampedArray, RangeError],
      [Float64Array.of(1, 2, 1e300, 3), Float32Array, RangeError],
      [[1, 2, "3", 4], Float64Array, TypeError],
    ];
    for (const [block, type, kind] of cases) {
      const [r, source] = openItems([block, [5]], { type });
      assertEquals(await take(r, 2), [1, 2]);
      await fails(() => r.at(4), kind, "at index 2");
      assertEquals([r.evaluated, source.pulls, source.returns], [2, 1, 1]);
    }
  },
);

blocks(
  "what is not a block fails the sequence and closes the source",
  async ({ openItems, fails }) => {
    for (const bad of ["text", 5, null, new ArrayBuffer(1), new Set([1])]) {
      const [r, source] = openItems([[1], bad]);
      await fails(() => r.at(1), TypeError, "as a block: expected an array");
      assertEquals([await r.at(0), source.returns], [1, 1]);
    }
  },
);

blocks(
  "the part of a block over the limit is kept, as a copy",
  async ({ openItems, fails }) => {
    for (
      const block of [
        range(0, 9),
        Uint8Array.from(range(0, 9)),
        Buffer.from(range(0, 9)),
      ]
    ) {
      const [r, source] = openItems([block], { limit: 2, history: 0 });
      await fails(() => r.at(2), RangeError, "limit");
      block.fill(99);
      assertEquals([r.evaluated, await take(r, 3)], [2, [0, 1, 2]]);
      r.index = 7;
      assertEquals([await take(r, 2), source.pulls], [[7, 8], 1]);
      assertEquals([await r.has(9), source.pulls], [false, 2]);
    }
  },
);

blocks(
  "a misfit over the limit fails when it is reached",
  async ({ openItems, fails }) => {
    const [r, source] = openItems([[0, 1, 2, -1, 4]], {
      limit: 2,
      history: 0,
      type: Uint8Array,
    });
    assertEquals(await take(r, 3), [0, 1, 2]);
    await fails(() => r.next(), RangeError, "Cannot store -1 at index 3");
    assertEquals([source.pulls, source.returns], [1, 1]);
  },
);

blocks("chunks pulls one block for a piece", async ({ openItems }) => {
  const [r, source] = openItems([[0, 1], [2], [3]]);
  const pieces = r.chunks(0, Infinity);
  assertEquals([(await pieces.next()).value, source.pulls], [[0, 1], 1]);
  assertEquals([(await pieces.next()).value, source.pulls], [[2], 2]);
});

blocks(
  "a block of bigints is not copied into floats",
  async ({ build, fails }) => {
    const r = build([[0], BigInt64Array.of(1n, 2n)], { type: Float64Array });
    await fails(() => r.at(1), TypeError, "Cannot store 1n at index 1");
  },
);
