import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import { assertSpyCalls, spy } from "@std/testing/mock";
import { memo, Reiterator } from "../../mod.ts";
import { counted, failing, naturals, range, test } from "../helpers.ts";

test("a Memo has the cache members, and no cursor", () => {
  const source = counted([11, 12, 13, 14, 15]);
  const m = memo(source, {
    type: Int8Array,
    prefix: [10],
    capacity: 4,
    limit: 9,
  });
  assertEquals([m.evaluated, m.recall(0), m.recall(1), source.pulls], [
    1,
    10,
    undefined,
    0,
  ]);
  assertEquals([m.at(1), m.has(2), source.pulls], [11, true, 2]);
  assertEquals([m.slice(), m.slice(3, 4)], [
    Int8Array.of(10, 11, 12),
    Int8Array.of(13),
  ]);
  assertEquals([...m.chunks(1, 3)], [Int8Array.of(11, 12)]);
  assertEquals([m.gather([4, 0]), source.pulls], [Int8Array.of(14, 10), 4]);
  assertEquals([m.exhausted, m.size], [false, undefined]);
  assertEquals([m.has(6), m.exhausted, m.size], [false, true, 6]);
  assertEquals(["next", "index"].filter((name) => name in m), []);
  assertEquals(m.oldest, 0);
  assertEquals(memo([1, 2]).size, 2);
});

test("every loop starts at 0, and leaving or closing one is harmless", () => {
  const source = counted("abc");
  const m = memo(source);
  const [first] = m;
  const cursor = m[Symbol.iterator]();
  expect(cursor).toBeInstanceOf(Reiterator);
  cursor.close();
  assertEquals([first, source.pulls, source.returns], ["a", 1, 0]);
  const pairs = [];
  for (const a of m) for (const b of m) pairs.push(a + b);
  assertEquals([pairs.join(" "), source.pulls], [
    "aa ab ac ba bb bc ca cb cc",
    4,
  ]);
});

test("a recurrence runs once for each n, from the end of the prefix", () => {
  const rule = spy((n, self) => self.at(n - 1) + self.at(n - 2));
  const fib = memo(rule, { prefix: [0n, 1n] });
  assertSpyCalls(rule, 0);
  assertEquals([fib.at(90), fib.at(10)], [2880067194370816120n, 55n]);
  assertEquals(rule.calls.map(({ args }) => args[0]), range(2, 91));
  assertStrictEquals(rule.calls[0].args[1], fib);
});

test("a recurrence needs no deep stack", () => {
  const count = memo((n, self) => n && self.at(n - 1) + 1, {
    type: Int32Array,
  });
  assertEquals(count.at(10_000_000), 10_000_000);
});

test("memo refuses history and uncalled generator functions", () => {
  assertThrows(() => memo([], { history: 1 }), TypeError, 'option "history"');
  assertThrows(() => memo(naturals), TypeError, "call the function");
  assertThrows(
    () => memo(async function* () {}),
    TypeError,
    "call the function",
  );
  assertThrows(() => memo([]).at(-1), RangeError);
});

test("using closes a Memo", () => {
  const source = counted(naturals());
  const m = memo(source);
  {
    using held = m;
    held.at(1);
  }
  assertThrows(() => m.at(2), Error, "closed");
  assertEquals([m.slice(), source.returns], [[0, 1], 1]);
});

test("consume hands over the cache and the original iterator", () => {
  const source = counted(naturals());
  const m = memo(source, { type: Uint8Array });
  m.at(2);
  const { values, rest } = m.consume();
  assertEquals(values, Uint8Array.of(0, 1, 2));
  assertStrictEquals(rest, source);
  assertThrows(() => m.at(3), Error, "closed by consume()");
  assertThrows(() => m.consume().rest.next(), Error, "closed by consume()");
  m.close();
  assertEquals([m.at(2), source.pulls, source.returns], [2, 3, 0]);
  assertEquals(memo(rest, { prefix: values }).slice(0, 5), range(0, 5));
});

test("consume loses no value that was pulled over the limit", () => {
  const m = memo(range(0, 5), { limit: 2 });
  assertThrows(() => m.at(2), RangeError, "limit");
  const { values, rest } = m.consume();
  assertEquals([...values, ...rest], range(0, 5));

  const source = counted([0, -1, 2]);
  const typed = memo(source, { limit: 1, type: Uint8Array });
  assertThrows(() => typed.at(1), RangeError, "limit");
  assertThrows(
    () => typed.consume().rest.next(),
    RangeError,
    "Cannot store -1",
  );
  assertEquals(source.returns, 1);
});

test("the rest of a stopped Memo ends or fails as the source did", () => {
  const source = counted("a");
  const ended = memo(source);
  ended.at(1);
  assertEquals([[...ended.consume().rest], source.pulls], [[], 2]);

  const failed = memo(failing("a", new URIError("own")));
  assertThrows(() => failed.at(1));
  assertThrows(() => failed.consume().rest.next(), URIError, "own");

  const closed = memo(naturals());
  closed.close();
  assertThrows(() => closed.consume().rest.next(), Error, "closed");
});

test("the rest of a recurrence goes on computing", () => {
  const rule = spy((n, self) => 2 * self.at(n - 1));
  const m = memo(rule, { prefix: [1] });
  m.at(2);
  const { values, rest } = m.consume();
  m.close();
  assertEquals([values, rest.take(3).toArray()], [[1, 2, 4], [8, 16, 32]]);
  assertSpyCalls(rule, 5);
});

test("a consumed recurrence keeps to its limit", () => {
  const m = memo((n) => n, { limit: 2 });
  assertThrows(() => m.at(2), RangeError, "limit");
  const { values, rest } = m.consume();
  assertEquals(values, [0, 1]);
  assertThrows(() => rest.next(), RangeError, "limit");
});

test("a source cannot consume its own Memo", () => {
  const source = counted((function* () {
    assertThrows(() => m.consume(), Error, "inside its own source");
    yield 1;
  })());
  const m = memo(source);
  assertEquals(m.at(0), 1);
  m.close();
  assertEquals(source.returns, 1);
});

test("values() gives a new cursor at 0 each time, and pulls nothing", () => {
  const source = counted("abc");
  const m = memo(source);
  const [first, second] = [m.values(), m.values()];
  assertEquals([first instanceof Reiterator, source.pulls], [true, 0]);
  assertEquals([first.read(2), second.index], [["a", "b"], 0]);
  first.close();
  assertEquals([[...second], [...m.values().take(1)]], [["a", "b", "c"], [
    "a",
  ]]);
  assertEquals([source.pulls, source.returns], [4, 0]);
});
