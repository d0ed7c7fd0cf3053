// Storage changes its form as a sequence grows, and as its values change kind.
// No read may give a different result because of that.

import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { memo, Reiterator } from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  contract,
  naturals,
  range,
  test,
} from "../helpers.ts";

/** Where a first array doubles, where a batch ends, and where chunks begin. */
const THRESHOLDS = [
  8,
  256,
  1024,
  4096,
  8192,
  ...[1, 2, 4, 5].map((n) => n * CHUNK),
];
const AROUND = THRESHOLDS.flatMap((at) => [at - 1, at, at + 1]);
const WIDER = [-0, 2 ** 31, -(2 ** 31) - 1, 0.5, NaN, "text", 1n, undefined];

const integer = (i) => i % 2 ? 2 ** 31 - 1 - i : i - 2 ** 31;
const float = (i) => i + 0.5;

for (const usual of [integer, float]) {
  test(`a wider value among ${usual.name}s is exact at every threshold`, () => {
    for (const at of AROUND) {
      const values = range(0, at + 3).map(usual);
      for (const wider of WIDER) {
        values[at] = wider;
        const sequence = memo((n) => values[n]);
        for (let i = at - 1; i < at + 3; i++) {
          assertStrictEquals(sequence.at(i), values[i]);
        }
        assertSame(sequence.slice(), values);
        assertSame(sequence.gather([at, 0]), [wider, values[0]]);
      }
    }
  });
}

test("room made ahead of a short fill shows in no read", () => {
  for (const goal of [128, 129, 130, 300, 1022, 1023, 1024]) {
    for (const length of [0, 1, 2, goal, goal + 1, 5000]) {
      for (const wider of WIDER) {
        const values = range(0, length).map((i) => i === 20 ? wider : i);
        const sequence = memo(values.values());
        assertStrictEquals(sequence.at(goal), values[goal]);
        assertSame(sequence.slice(), values.slice(0, goal + 1));
        assertStrictEquals(sequence.recall(goal + 1), undefined);
        assertStrictEquals(sequence.at(3 * goal), values[3 * goal]);
        assertSame([...sequence], values);
      }
    }
  }
});

test("values of each kind stay exact through every later form", () => {
  for (
    const [first, second] of [[0, 1], [100, 5000], [5000, 100], [
      9000,
      4 * CHUNK + 9,
    ]]
  ) {
    const values = range(0, 6 * CHUNK + 1);
    values[first] = -0;
    values[second] = "text";
    const sequence = memo(values);
    assertSame([...sequence], values);
    assertSame([...sequence.chunks()].flat(), values);
  }
});

test("a copy joins chunks of every kind, and shares nothing with them", () => {
  const kinds = [integer, (i) => i % 3 ? float(i) : -0, (i) => [i], integer];
  const values = range(0, 4 * CHUNK).map((i) => kinds[i / CHUNK | 0](i));
  const sequence = memo(values);
  const edges = [0, 1, 2, 3, 4].flatMap((n) => [n * CHUNK, n * CHUNK + 7]);
  for (const start of edges) {
    for (const end of edges) {
      const copy = sequence.slice(start, end);
      assert(Array.isArray(copy));
      assertSame(copy, values.slice(start, end));
      copy.fill("changed");
    }
  }
  const short = memo(["a", "b"]);
  short.slice(0, 2).fill("changed");
  assertEquals(short.slice(), ["a", "b"]);
});

contract(
  "a block widens storage as its values would",
  async ({ openItems }) => {
    const blocks = [
      Int32Array.from(range(0, 5000)),
      Uint8Array.of(255),
      Uint32Array.of(1, 2 ** 32 - 1),
      Float32Array.of(-0, 0.25),
      BigInt64Array.of(1n),
      Float64Array.from(range(0, 5 * CHUNK)),
      Float64Array.of(-0),
    ];
    const [r] = openItems(blocks);
    assertSame(await r.read(Infinity), blocks.flatMap((block) => [...block]));
  },
  ({ inBlocks }) => inBlocks,
);

test("capacity changes no result, at any threshold", () => {
  const values = range(0, 5 * CHUNK + 2).map(integer);
  for (const capacity of [...AROUND, Infinity]) {
    for (const type of [undefined, Int32Array]) {
      assertSame(memo(values, { capacity, type }).slice(0, Infinity), values);
    }
  }
});

/** The buffer that a typed sequence keeps its first value in. */
const firstBuffer = (sequence) => sequence.chunks(0, 1).next().value.buffer;

test("an exact capacity means one array, of just that size", () => {
  for (const capacity of [100, 300, 5000, CHUNK]) {
    const m = memo((n) => n, { capacity, type: Uint16Array });
    const buffer = firstBuffer(m);
    for (let i = 0; i < capacity; i++) assertStrictEquals(m.at(i), i);
    assertStrictEquals(firstBuffer(m), buffer);
    assertEquals(buffer.byteLength, 2 * capacity);
    assertSame(m.slice(0, capacity + 2), range(0, capacity + 2));
  }
});

test("a read sizes a short typed array, unless it asks for everything", () => {
  const type = Float64Array;
  const table = memo((n) => n, { type, prefix: [0, 1] });
  assertEquals([table.at(299), firstBuffer(table).byteLength], [299, 8 * 300]);
  assertSame(table.slice(0, 2000), range(0, 2000));
  for (const end of [CHUNK, Infinity]) {
    const short = memo(range(0, 40).values(), { type });
    assertSame(short.slice(0, end), range(0, 40));
    assert(firstBuffer(short).byteLength <= 8 * 256);
  }
});

const KINDS = [
  [integer],
  [float],
  [String],
  [(i) => i % 10_007 ? i : WIDER[i / 10_007 % WIDER.length]],
  [(i) => i % 251, Uint8Array],
];

test("a window of each size wraps round, for each kind of value", () => {
  for (
    const history of [
      0,
      1,
      63,
      64,
      65,
      111,
      112,
      113,
      255,
      256,
      4096,
      CHUNK - 65,
      CHUNK - 17,
      CHUNK,
    ]
  ) {
    for (const [make, type] of KINDS) {
      const r = new Reiterator(naturals().map(make), { history, type });
      for (let i = 0; i < 3 * history + 25_000; i++) {
        const { value } = r.next();
        const back = Math.min(history, i + 1);
        if (
          Object.is(value, make(i)) &&
          Object.is(r.peek(-back), make(i + 1 - back))
        ) continue;
        throw new Error(`Wrong at ${i}, with history ${history}`);
      }
      assertSame(r.slice(), range(r.oldest, r.evaluated).map(make));
    }
  }
});

test("a window grows for lookahead, and shrinks again", () => {
  for (const [make, type] of KINDS) {
    const r = new Reiterator(naturals().map(make), { history: 3, type });
    for (const ahead of [300, 5000, CHUNK, 4 * CHUNK + 1, 300]) {
      for (const count of [ahead, CHUNK + 7]) {
        const start = r.index;
        if (count === ahead) r.peek(ahead);
        const values = range(0, count).map(() => r.next().value);
        assertSame(values, range(start, start + count).map(make));
        assertSame(r.slice(r.oldest, r.index), values.slice(-3));
      }
    }
  }
});

test("gather reads a ring of each size, wherever it wraps", () => {
  // One block makes a ring as large as itself, up to four chunks.
  for (const size of [200, CHUNK, 2 * CHUNK + 1, 4 * CHUNK, 4 * CHUNK + 1]) {
    for (const type of [undefined, Int32Array]) {
      const block = (start, end) => Int32Array.from(range(start, end));
      const blocks = [block(0, 8), block(8, 8 + size)];
      const r = Reiterator.fromChunks(blocks, { type, history: 0 });
      r.index = 8;
      const indexes = range(8, 8 + size).reverse();
      assertSame(r.gather(indexes), indexes);
      assertSame(r.gather(indexes), indexes);
    }
  }
});

test("gather reads a long ring of bytes, wherever it wraps", () => {
  for (const size of [4 * CHUNK + 1, 16 * CHUNK, 16 * CHUNK + 1]) {
    const bytes = Uint8Array.from(range(0, 8 + size), (i) => i % 251);
    const blocks = [bytes.subarray(0, 8), bytes.subarray(8)];
    const r = Reiterator.fromChunks(blocks, { type: Uint8Array, history: 0 });
    r.index = 8;
    const indexes = range(8, 8 + size).reverse();
    assertSame(r.gather(indexes), bytes.slice(8).reverse());
  }
});

test("a piece never changes, whatever becomes of its storage", () => {
  for (const history of [0, 300, CHUNK, Infinity]) {
    const r = new Reiterator(naturals(), { history, type: Int32Array });
    const pieces = [];
    for (
      const start of [0, 5, 250, 4000, CHUNK, 3 * CHUNK, 4 * CHUNK, 7 * CHUNK]
    ) {
      r.index = start;
      const [piece] = r.chunks(start, start + 5);
      pieces.push([start, piece]);
    }
    r.index = 12 * CHUNK;
    r.next();
    for (const [start, piece] of pieces) {
      assert(piece instanceof Int32Array);
      assertSame(piece, range(start, start + 5));
    }
  }
});

test("a typed source is read in bulk only as far as asked", () => {
  const source = Float64Array.from(range(0, 9000));
  const r = new Reiterator(source);
  assertEquals([r.at(4999), r.evaluated], [4999, 5000]);
  source[4999] = source[5000] = -1;
  assertEquals(r.slice(4999, 5002), [4999, -1, 5001]);
});
