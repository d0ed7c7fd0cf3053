import { assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { AsyncReiterator, EvictedError } from "../../mod.ts";
import {
  assertSame,
  contract,
  DONE,
  EDGES,
  failing,
  manual,
  naturals,
  range,
  test,
  thrownBy,
} from "../helpers.ts";

contract(
  "read copies the next values and moves past them",
  async ({ open }) => {
    const [r, source] = open("abcde");
    for (
      const [count, values, index, pulls] of [
        [0, "", 0, 0],
        [2, "ab", 2, 2],
        [1, "c", 3, 3],
        [3, "de", 5, 6],
        [1, "", 5, 6],
      ]
    ) {
      assertEquals([await r.read(count), r.index, source.pulls], [
        [...values],
        index,
        pulls,
      ]);
    }
    r.index = 9;
    assertEquals([await r.read(1), r.index], [[], 9]);
    for (const count of [Infinity, 2 ** 53 - 1, 1e300]) {
      r.index = 1;
      assertEquals([await r.read(count), r.index], [[..."bcde"], 5]);
    }
  },
);

contract("what read gives is the caller's own", async ({ open }) => {
  const [r] = open([1, 2, 3], { type: Uint8Array });
  const values = await r.read(2);
  assertEquals([values, await r.read(0)], [
    Uint8Array.of(1, 2),
    new Uint8Array(),
  ]);
  values.buffer.transfer();
  assertEquals(await r.at(1), 2);
});

contract(
  "read crosses every edge, and frees what it passes",
  async ({ open }) => {
    for (const type of [undefined, Int32Array]) {
      const [r] = open(naturals(), { history: 0, limit: 9000, type });
      for (const count of EDGES.filter((count) => count <= 9000)) {
        const start = r.index;
        assertSame(await r.read(count), range(start, start + count));
        assertEquals([r.oldest, r.evaluated], [start + count, start + count]);
      }
    }
  },
);

contract("a read that fails leaves the cursor", async ({ open, fails }) => {
  const [r] = open(failing("abc", "own"), { history: 0 });
  await r.next();
  for (const count of [3, Infinity]) {
    assertStrictEquals(await thrownBy(() => r.read(count)), "own");
    assertEquals([r.index, r.oldest], [1, 1]);
  }
  assertEquals(await r.read(2), ["b", "c"]);

  const [limited] = open(naturals(), { history: 0, limit: 3 });
  await fails(() => limited.read(4), RangeError, "limit is 3");
  assertEquals([await limited.read(3), await limited.read(1)], [[0, 1, 2], [
    3,
  ]]);

  const fork = limited.fork();
  await fork.close();
  await limited.read(2);
  await fails(() => fork.read(1), EvictedError);
  assertEquals([await fork.read(0), fork.index], [[], 4]);
});

contract("a bad count fails before any pull", async ({ open, fails }) => {
  const [r, source] = open("abc");
  for (const count of [-1, 1.5, NaN, -Infinity]) {
    await fails(() => r.read(count), RangeError, `${count} as a count`);
  }
  for (const count of [undefined, "1", 1n, null]) {
    await fails(() => r.read(count), TypeError, "as a count");
  }
  assertEquals([r.index, source.pulls], [0, 0]);
});

test("overlapping reads get consecutive values, in call order", async () => {
  const r = new AsyncReiterator("abcdefg", { history: 0 });
  assertEquals(
    await Promise.all([
      r.read(2),
      r.next(),
      r.read(0),
      r.read(1),
      r.read(Infinity),
      r.next(),
      r.read(2),
    ]),
    [
      ["a", "b"],
      { value: "c", done: false },
      [],
      ["d"],
      ["e", "f", "g"],
      DONE,
      [],
    ],
  );
  assertEquals([r.index, r.oldest], [7, 7]);
});

test("overlapping reads that fail go back to the first of them", async () => {
  const r = new AsyncReiterator(failing("abc", "own"));
  const reads = await Promise.allSettled([r.read(2), r.read(2), r.next()]);
  assertEquals(reads.map(({ value, reason }) => value ?? reason), [
    ["a", "b"],
    "own",
    "own",
  ]);
  assertEquals(r.index, 2);
});

test("a waiting read keeps its values, and does not undo a seek", async () => {
  const source = manual();
  const r = new AsyncReiterator(source, { history: 0 });
  const read = r.read(2);
  r.index = 50;
  await source.give("a");
  await source.give("b");
  assertEquals([await read, r.index], [["a", "b"], 50]);
  const stopped = assertRejects(() => r.read(2), Error, "closed");
  await Promise.all([r.close(), stopped]);
  assertEquals(r.index, 50);
});
