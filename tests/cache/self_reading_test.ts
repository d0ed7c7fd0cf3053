import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { AsyncReiterator, EvictedError, memo, Reiterator } from "../../mod.ts";
import { assertSame, CHUNK, contract, range, test } from "../helpers.ts";

const isSync = ({ isAsync }) => !isAsync;

contract("a source reads its own past during a long fill", async ({ open }) => {
  for (const type of [undefined, Int32Array]) {
    const [r, source] = open(
      (function* () {
        yield 0;
        for (let n = 1;; n++) yield r.recall(n - 1) + r.evaluated - n + 1;
      })(),
      { type },
    );
    assertSame(await r.slice(0, 2 * CHUNK + 1), range(0, 2 * CHUNK + 1));
    assertEquals(source.pulls, 2 * CHUNK + 1);
  }
});

contract(
  "asking for the index being produced names both, and can be caught",
  ({ open }) => {
    const [r, source] = open((function* () {
      yield "a";
      for (
        const [read, index] of [
          [() => r.at(1), 1],
          [() => r.has(7), 7],
          [() => [...r.fork()], 1],
          [() => r.slice(0, 3), 2],
          [() => r.gather([4]), 4],
        ]
      ) {
        assertThrows(
          read,
          RangeError,
          `index ${index}: the source is producing index 1`,
        );
      }
      yield `${r.at(0)}${r.slice()}${r.gather([0])}`;
    })());
    assertEquals([r.at(1), source.pulls], ["aaa", 2]);
  },
  isSync,
);

test("uncaught, that error fails the sequence", () => {
  const values = memo((n, self) => n < 2 ? n : self.at(n + 1));
  const error = assertThrows(
    () => values.at(5),
    RangeError,
    "index 3: the source is producing index 2",
  );
  assertStrictEquals(assertThrows(() => values.at(2)), error);
  assertEquals(values.slice(), [0, 1]);
});

test("two sequences may read each other", () => {
  const even = memo((n) => n === 0 || odd.at(n - 1));
  const odd = memo((n) => n !== 0 && even.at(n - 1));
  assertEquals([even.at(100_000), odd.at(100_000)], [true, false]);
});

test("a source that moves the cursor past a read evicts it", () => {
  const reads = [
    (r) => r.at(3 * CHUNK),
    (r) => r.slice(0, 3 * CHUNK),
    (r) => r.gather([0, 3 * CHUNK]),
    (r) => [...r.chunks(0, 9)],
  ];
  for (const read of reads) {
    const r = new Reiterator(
      (function* () {
        r.index = 4 * CHUNK;
        while (true) yield 1;
      })(),
      { history: 0 },
    );
    assertThrows(() => read(r), EvictedError);
  }
});

test("a source that seeks during a step cannot bring oldest back", () => {
  const r = new Reiterator(
    (function* () {
      for (let n = 0;; n++) {
        if (n === 40) r.index = 50;
        yield n;
      }
    })(),
    { history: 10 },
  );
  for (const n of range(0, 41)) assertEquals(r.next().value, n);
  assertEquals([r.index, r.oldest, r.peek(-1)], [41, 40, 40]);
  assertThrows(() => r.peek(-2), EvictedError);
});

test("an async source awaits its own past", async () => {
  const r = new AsyncReiterator((async function* () {
    yield 1;
    for (let n = 1;; n++) yield 2 * await r.at(n - 1);
  })());
  assertEquals(await r.at(10), 1024);
});

test("a source that seeks under a mark, and then closes it, cannot lower oldest", () => {
  const r = new Reiterator(
    (function* () {
      yield* range(0, 40);
      const mark = r.mark();
      r.index = 50;
      mark.close();
      yield 40;
    })(),
    { history: 10 },
  );
  for (let i = 0; i <= 40; i++) r.next();
  assertEquals([r.index, r.oldest, r.peek(-1)], [41, 40, 40]);
});
