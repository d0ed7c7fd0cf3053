// Statements in the docs that are easy to get wrong, and that no example shows.

import {
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  AsyncReiterator,
  EvictedError,
  memo,
  multiNth,
  multiNthAsync,
  nth,
  Reiterator,
} from "../../mod.ts";
import {
  CHUNK,
  contract,
  counted,
  naturals,
  range,
  take,
  test,
} from "../helpers.ts";

test("a pick closes an iterator, but never a cache", async () => {
  const wraps = [(source) => source, memo, (source) => new Reiterator(source)];
  for (const pick of [multiNth, multiNthAsync]) {
    for (const wrap of wraps) {
      const inputs = [counted("abc"), counted(naturals())];
      for await (const _ of pick(wrap(inputs[0]), wrap(inputs[1]))) break;
      const returns = wrap === wraps[0] ? 1 : 0;
      assertEquals(inputs.map((input) => input.returns), [returns, returns]);
    }
  }
});

test("a stream behind a cursor stays locked after a pick", async () => {
  const stream = ReadableStream.from(naturals());
  const cursor = new AsyncReiterator(stream);
  assertEquals(await Array.fromAsync(multiNthAsync(cursor, [1])), [1]);
  assertEquals([stream.locked, await cursor.at(5)], [true, 5]);
  await cursor.close();
  assertEquals(stream.locked, false);
});

test("a recurrence with history resumes rightly only with oldest", () => {
  const rule = (n, self) => n && self.at(n - 1) + n;
  const old = memo(rule, { history: 1 });
  old.at(10);
  const saved = { history: 1, prefix: old.slice() };
  assertEquals(memo(rule, { ...saved, oldest: old.oldest }).at(11), 66);
  // The saved terms are taken for terms 0 and 1, with no error.
  assertEquals(memo(rule, saved).at(11), 120);
});

test("multiNthAsync misses a rejection that it skips in an array or a cache", async () => {
  const rejected = Promise.reject(new URIError("own"));
  rejected.catch(() => {});
  const values = [rejected, "b"];
  const second = (source) => multiNthAsync(source, [1]).next();
  const cached = memo(values);
  cached.at(1);
  for (const source of [values, cached]) {
    assertEquals((await second(source)).value, "b");
  }
  for (const source of [new Set(values), memo(values)]) {
    await assertRejects(() => second(source), URIError, "own");
  }
});

test("a prefetch that was caught hides no error, and closing rejects it", async () => {
  const failing = new AsyncReiterator(
    naturals().map((n) => {
      if (n === 2) throw new URIError("own");
    }),
  );
  await failing.has(10).catch(() => {});
  await assertRejects(() => failing.at(2), URIError, "own");

  const pages = new AsyncReiterator(naturals());
  const prefetch = assertRejects(() => pages.has(10), Error, "closed");
  await pages.close();
  await prefetch;
});

test("dates are searched as numbers", () => {
  const dayOf = (n) => new Date(Date.UTC(2000, 0, 1 + n));
  for (const days of [memo(dayOf), memo((n) => dayOf(n).getTime())]) {
    assertThrows(() => days.bisect(dayOf(40)), TypeError);
    assertEquals(days.bisect(dayOf(40).getTime()), 40);
    assertEquals(days.bisect(dayOf(7).getTime() + 1), 8);
  }
});

contract(
  "a closed fork reads only from its own oldest",
  async ({ open, fails }) => {
    const [first] = open(naturals(), { history: 1 });
    const fork = first.fork(5);
    await fork.close();
    assertEquals([await first.at(3), fork.oldest, await fork.at(4)], [3, 4, 4]);
    await fails(() => fork.at(3), EvictedError);
    await take(first, 7);
    await fails(() => fork.at(5), EvictedError);
    assertEquals([fork.oldest, await fork.at(6)], [6, 6]);
  },
);

test("capacity is clamped from 64 bytes to 32,768 values", () => {
  const bytesFor = (capacity) => {
    const [piece] = memo([1], { type: Int32Array, capacity }).chunks(0, 1);
    return piece.buffer.byteLength;
  };
  assertEquals([1, 100, 1e6].map(bytesFor), [64, 400, 4 * 32_768]);
});

test("a step of chunks pulls a whole piece", () => {
  const source = counted(naturals());
  const { value } = memo(source).chunks(0, Infinity).next();
  assertEquals([value.length, source.pulls], [CHUNK, CHUNK]);
});

test("a bad index is found after the picks before it", () => {
  const source = counted(naturals());
  assertThrows(() => [...multiNth(source, [3, -1])], RangeError);
  assertEquals([source.pulls, source.returns], [4, 1]);
});

test("a pick does not run the getters that it skips", async () => {
  const run = [];
  const array = [];
  for (const i of range(0, 3)) {
    Object.defineProperty(array, i, { get: () => run.push(i) });
  }
  nth(array, 2);
  multiNth(array, [2]).next();
  await multiNthAsync(array, [2]).next();
  assertEquals(run, [2, 2, 2]);
});

test("a rule goes on for ever only if limit is above history", () => {
  for (const history of [0, 1, 50]) {
    const far = (limit) => memo((n) => n, { history, limit }).at(1000);
    assertThrows(() => far(history), RangeError, "limit is");
    assertEquals(far(history + 1), 1000);
  }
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

test("type converts each byte, and does not reinterpret them", () => {
  const bytes = new Uint8Array(Float32Array.of(1.5).buffer);
  const floats = Reiterator.fromChunks([bytes], { type: Float32Array });
  assertEquals(floats.read(Infinity), Float32Array.from(bytes));
});

test("only a Reiterator has iterator helpers", () => {
  const objects = [new Reiterator([]), memo([]), new AsyncReiterator([])];
  assertEquals(objects.map((one) => "take" in one), [true, false, false]);
});
