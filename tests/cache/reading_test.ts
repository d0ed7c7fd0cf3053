import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { AsyncReiterator, memo, Reiterator } from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  contract,
  counted,
  EDGES,
  flatten,
  naturals,
  range,
  take,
  test,
} from "../helpers.ts";

contract(
  "a read pulls exactly as far as it needs, at every edge",
  async ({ open }) => {
    const [r, source] = open(naturals());
    for (const index of EDGES) {
      assertEquals([r.recall(index), await r.at(index)], [undefined, index]);
      assertEquals([source.pulls, r.evaluated], [index + 1, index + 1]);
    }
    assertEquals(EDGES.map((index) => r.recall(index)), EDGES);
    assertEquals(await r.gather(EDGES), EDGES);
    assertEquals([source.pulls, r.index], [EDGES.at(-1) + 1, 0]);
  },
);

contract("a sequence of any length ends exactly there", async ({ open }) => {
  for (const length of EDGES) {
    const [r, source] = open(range(0, length));
    assertSame(await r.slice(0, Infinity), range(0, length));
    assertEquals([await r.has(length), await r.at(length + 9)], [
      false,
      undefined,
    ]);
    assertEquals([r.size, source.pulls, source.returns], [
      length,
      length + 1,
      0,
    ]);
  }
});

const ODD_NUMBERS = [-0, NaN, Infinity, 2 ** 53, 5e-324, 0.1];
const OTHERS = [undefined, null, {}, [1], "1", 1n, true, Symbol(), Object(1)];

contract(
  "values come back as they went in, by every read",
  async ({ open }) => {
    const values = [...ODD_NUMBERS, ...OTHERS, ...ODD_NUMBERS];
    const indexes = range(0, values.length);
    const [r] = open(values);
    const each = (read) => Promise.all(indexes.map(read));
    assertSame(await take(r, values.length), values);
    assertSame(await take(r.fork(0), values.length), values);
    assertSame(await each((i) => r.at(i)), values);
    assertSame(await each((i) => r.recall(i)), values);
    assertSame(await each((i) => r.peek(i - values.length)), values);
    assertSame(await each(async (i) => (await r.fork(i).get()).value), values);
    assertSame(
      await Array.fromAsync(r.fork(0).indexed(), (x) => x.value),
      values,
    );
    assertSame(await r.slice(), values);
    assertSame(await r.gather(indexes), values);
    assertSame(await flatten(r.chunks()), values);
  },
);

contract("numbers and other values mix at every edge", async ({ open }) => {
  for (const [turn, edge] of EDGES.entries()) {
    const values = range(0, edge + 300).map((i) => ODD_NUMBERS[i % 6]);
    values[edge] = OTHERS[turn % OTHERS.length];
    const [r] = open(values);
    assertSame(await r.slice(0, Infinity), values);
    assertStrictEquals(r.recall(edge), values[edge]);
  }
});

contract(
  "chunks of numbers and of other values follow each other",
  async ({ open }) => {
    const values = range(0, 3 * CHUNK + 1).map((i) =>
      i % (2 * CHUNK) < CHUNK ? `${i}` : i + 0.5
    );
    const [r] = open(values);
    assertSame(await flatten(r.chunks(0, Infinity)), values);
    assertSame(await r.gather(range(0, values.length)), values);
  },
);

contract("has tells a stored undefined from the end", async ({ open }) => {
  const [r, source] = open([undefined]);
  assertEquals([await r.has(0), await r.has(0), source.pulls], [true, true, 1]);
  assertEquals([await r.has(1), await r.has(1), source.pulls], [
    false,
    false,
    2,
  ]);
});

contract(
  "slice copies, clamps, and pulls only up to its end",
  async ({ open }) => {
    const [r, source] = open("abcde");
    assertEquals([
      await r.slice(),
      await r.slice(3),
      await r.slice(4, 4),
      await r.slice(4, 2),
    ], [[], [], [], []]);
    assertEquals(source.pulls, 0);
    assertEquals([await r.slice(1, 3), source.pulls], [["b", "c"], 3]);
    (await r.slice())[0] = "changed";
    assertEquals([await r.slice(), await r.slice(2), source.pulls], [
      ["a", "b", "c"],
      ["c"],
      3,
    ]);
    assertEquals([await r.slice(3, 99), await r.slice(7, 9)], [["d", "e"], []]);
    assertEquals(r.index, 0);
  },
);

contract(
  "bulk reads without a type are plain arrays, even of numbers",
  async ({ open }) => {
    const [r] = open(naturals());
    await r.at(1000);
    const [piece] = await Array.fromAsync(r.chunks());
    for (
      const values of [piece, await r.slice(), await r.gather(Int32Array.of(1))]
    ) {
      assert(Array.isArray(values));
    }
  },
);

contract("chunks covers the range lazily", async ({ open }) => {
  const [r, source] = open(naturals());
  assertEquals([await flatten(r.chunks()), await flatten(r.chunks(5, 5))], [
    [],
    [],
  ]);
  assertEquals(source.pulls, 0);
  const end = 2 * CHUNK + 3;
  let handed = 5;
  for await (const piece of r.chunks(5, end)) {
    assertSame(piece, range(handed, handed += piece.length));
    assertEquals(source.pulls, handed);
  }
  assertEquals([handed, r.index], [end, 0]);
});

contract(
  "chunks hands out what is cached before it pulls",
  async ({ open }) => {
    const [r, source] = open(naturals());
    await r.at(2);
    assertEquals((await r.chunks(0, Infinity).next()).value, [0, 1, 2]);
    assertEquals(source.pulls, 3);
  },
);

contract(
  "cached values come in short copies, or in whole views",
  async ({ open }) => {
    for (const [type, longest] of [[undefined, 8192], [Int32Array, CHUNK]]) {
      const [r] = open(naturals(), { type });
      await r.at(2 * CHUNK);
      const pieces = await Array.fromAsync(r.chunks(5, r.evaluated));
      assertEquals(Math.max(...pieces.map(({ length }) => length)), longest);
      assertSame(await flatten(pieces), range(5, 2 * CHUNK + 1));
    }
  },
);

contract("chunks fixes its default end when it is called", async ({ open }) => {
  const [r] = open(naturals());
  await r.at(1);
  const pieces = r.chunks();
  await r.at(9);
  assertEquals(await flatten(pieces), [0, 1]);
});

contract("a piece never changes afterwards", async ({ open }) => {
  for (const type of [undefined, Int32Array]) {
    const [r] = open(naturals(), { type, history: 0 });
    const pieces = [];
    for (const end of [3, 200, CHUNK, CHUNK + 9, 4 * CHUNK]) {
      for await (const piece of r.chunks(r.index, end)) pieces.push(piece);
      r.index = end;
    }
    assertSame(await flatten(pieces), range(0, 4 * CHUNK));
  }
});

contract(
  "with a type, pieces are views and slices are copies",
  async ({ open }) => {
    const [r] = open(naturals(), { type: Int32Array });
    await r.at(3);
    const [first] = await Array.fromAsync(r.chunks(0, 4));
    const [second] = await Array.fromAsync(r.chunks(2, 4));
    assertStrictEquals(first.buffer, second.buffer);
    (await r.slice()).fill(9);
    assertEquals(first, Int32Array.of(0, 1, 2, 3));
  },
);

contract(
  "gather takes any order and repeats, and pulls up to the largest",
  async ({ open, fails }) => {
    const [r, source] = open("abcde");
    assertEquals([await r.gather([]), source.pulls], [[], 0]);
    assertEquals([await r.gather([0]), source.pulls], [["a"], 1]);
    assertEquals([await r.gather([2, 0, 2, 1]), source.pulls], [[
      "c",
      "a",
      "c",
      "b",
    ], 3]);
    assertEquals([await r.gather(Float64Array.of(3)), source.pulls], [
      ["d"],
      4,
    ]);
    await fails(
      () => r.gather([0, 5]),
      RangeError,
      "index 5: the sequence has only 5",
    );
    assertEquals([await r.gather(Uint8Array.of(4)), r.index], [["e"], 0]);
  },
);

contract(
  "size is known at once for an array source only",
  async ({ build }) => {
    assertEquals(build([1, 2, 3]).size, 3);
    assertEquals(build([]).size, 0);
    assertEquals(build(new Uint8Array(3), { prefix: [0, 0] }).size, 5);
    assertEquals([build(new Set([1])).size, build("😀").size], [
      undefined,
      undefined,
    ]);

    const odd = Object.assign([1, 2, 3], { [Symbol.iterator]: naturals });
    assertStrictEquals(build(odd).size, undefined);

    const growing = [1, 2];
    const r = build(growing);
    growing.push(3);
    assertEquals([r.size, await r.at(2)], [3, 3]);
    growing.length = 0;
    assertEquals(r.size, 3);
  },
  ({ inBlocks }) => !inBlocks,
);

contract("a synchronous piece is pulled whole", ({ open }) => {
  const [r] = open(naturals());
  const lengths = r.chunks(5, CHUNK + 9).map((piece) => piece.length);
  assertEquals(lengths.toArray(), [CHUNK - 5, 9]);
}, ({ inBlocks, isAsync }) => !inBlocks && !isAsync);

test("a step of chunks pulls a whole piece", () => {
  const source = counted(naturals());
  const { value } = memo(source).chunks(0, Infinity).next();
  assertEquals([value.length, source.pulls], [CHUNK, CHUNK]);
});

contract("an object is cached by reference", async ({ open }) => {
  const reused = [];
  const [r] = open([1, 2].values().map((n) => (reused[0] = n, reused)));
  const [first, second] = await r.read(2);
  assertStrictEquals(first, second);
  assertEquals(first, [2]);
});

test("a generator's return value is dropped", async () => {
  function* counting() {
    yield 1;
    return 2;
  }
  for (const Cursor of [Reiterator, AsyncReiterator]) {
    const r = new Cursor(counting());
    assertEquals(await r.read(5), [...counting()]);
    assertEquals(await r.next(), { value: undefined, done: true });
  }
});
