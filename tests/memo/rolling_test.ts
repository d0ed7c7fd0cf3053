// A recurrence with `history`.

import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { EvictedError, memo, multiNth, multiNthAsync, nth } from "../../mod.ts";
import { assertSame, CHUNK, range, survivors, test } from "../helpers.ts";

/** The naturals, by a rule that reads as far back as it may. */
function counting(history, options) {
  const calls = [];
  const sequence = memo((n, self) => {
    calls.push(n);
    return history && n >= history ? self.at(n - history) + history : n;
  }, { history, ...options });
  return [sequence, calls];
}

test("a far term needs no more room than the rule looks back", () => {
  for (const type of [undefined, Int32Array, Float64Array]) {
    const fib = memo((n, f) => (f.at(n - 1) + f.at(n - 2)) % 1_000_003, {
      prefix: [0, 1],
      history: 2,
      limit: 3,
      type,
    });
    assertEquals([fib.at(5_000_000), fib.oldest], [6765, 4_999_998]);
    assertEquals([...fib.slice()], [17_711, 989_057, 6765]);
  }
});

test("every length of history gives the right values", () => {
  for (const history of [0, 1, 255, 256, CHUNK - 1, CHUNK, 4 * CHUNK + 1]) {
    const [m] = counting(history);
    const last = 3 * history + 1000;
    assertEquals([m.at(last), m.oldest], [last, last - history]);
    assertSame(m.slice(), range(last - history, last + 1));
  }
});

test("oldest is 0 before the first call, and always without history", () => {
  const [m, calls] = counting(2, { prefix: range(0, 10) });
  assertEquals([m.oldest, m.slice(), m.at(0), calls], [0, range(0, 10), 0, []]);
  assertEquals([m.at(10), m.oldest, calls], [10, 8, [10]]);
  const rule = (n) => n;
  for (const all of [memo(rule), memo(rule, { history: Infinity })]) {
    assertEquals([all.at(999), all.oldest, all.at(0)], [999, 0, 0]);
  }
});

test("every read below oldest is refused, and changes nothing", () => {
  const [m, calls] = counting(2);
  m.at(10);
  for (
    const read of [
      () => m.at(7),
      () => m.has(7),
      () => m.slice(7, 20),
      () => m.gather([20, 7]),
      () => m.chunks(7, 20),
    ]
  ) assertThrows(read, EvictedError, "the oldest readable index is 8");
  assertEquals([m.recall(7), m.recall(8), calls.length], [undefined, 8, 11]);
});

test("a rule cannot read further back, even while a slice holds the value", () => {
  const m = memo((n, self) => n < 5 ? n : self.at(n - 3), { history: 2 });
  assertThrows(() => m.slice(0, 9), EvictedError, "index 2: history is 2");
  assertEquals([m.oldest, m.slice()], [3, [3, 4]]);
});

test("a bulk read holds what it asks for, and no longer", () => {
  for (const type of [undefined, Int32Array]) {
    const fresh = () => counting(2, { type })[0];
    const array = (values) => type?.from(values) ?? values;
    const m = fresh();
    assertEquals([m.slice(0, 100), m.oldest], [array(range(0, 100)), 97]);
    assertEquals(m.slice(98, 103), array(range(98, 103)));
    assertEquals(fresh().gather([900, 0, 900, 5]), array([900, 0, 900, 5]));
    assertEquals([...fresh().chunks(3, CHUNK + 9)], [
      array(range(3, CHUNK)),
      array(range(CHUNK, CHUNK + 9)),
    ]);
  }
});

test("limit counts what a read asks for, and is checked before any call", () => {
  const [m, calls] = counting(2, { limit: 10 });
  for (
    const read of [
      () => m.slice(0, 11),
      () => m.slice(0, Infinity),
      () => m.gather(range(0, 11)),
    ]
  ) assertThrows(read, RangeError, "limit is 10");
  assertEquals([calls.length, m.slice(0, 10)], [0, range(0, 10)]);
  assertEquals(m.gather([5000, 10]), [5000, 10]);
  assertEquals([...m.chunks(6000, 6015)], [
    range(6000, 6010),
    range(6010, 6015),
  ]);
});

test("a history that limit has no room for stops there", () => {
  const [m, calls] = counting(5, { limit: 5 });
  for (const _ of "ab") assertThrows(() => m.at(5), RangeError, "so raise");
  assertEquals([m.slice(), calls], [range(0, 5), range(0, 6)]);
});

test("the values before an error come in a piece of their own", () => {
  const m = memo((n) => n < 7 ? n : BigInt(0.5), { history: 0 });
  const pieces = m.chunks(0, 20);
  assertEquals(pieces.next().value, range(0, 7));
  assertThrows(() => pieces.next(), RangeError, "BigInt");
  assertThrows(() => m.bisect(9), RangeError, "BigInt");
});

test("at, has, bisect and picks hold nothing that they pass over", () => {
  const [m, calls] = counting(1, { limit: 2 });
  assertEquals([m.at(1000), m.has(2000), m.bisect(3000)], [1000, true, 3000]);
  assertEquals([m.bisect((n) => n >= 4000), m.bisect(0)], [4000, 3999]);
  assertEquals(calls, range(0, 4001));
  assertEquals([...multiNth(counting(1, { limit: 2 })[0], [7, 900])], [7, 900]);
});

test("a pick needs only its own indexes, however far the Memo has moved", async () => {
  const [m, calls] = counting(2);
  assertEquals([nth(m, 10), nth(m, 20), nth(m, 18)], [10, 20, 18]);
  assertEquals([...multiNth(m, [19, 19, 30])], [19, 19, 30]);
  assertEquals([...multiNth(m, [40, 28], { order: "any" })], [40, 28]);
  assertEquals(await Array.fromAsync(multiNthAsync(m, [38, 50])), [38, 50]);
  const picks = multiNth(m, [50, 99]);
  assertEquals([picks.next().value, m.at(100), ...picks], [50, 100, 99]);
  assertEquals(calls, range(0, 101));
});

test("a pick below oldest names its own index, and calls no rule", async () => {
  const [m, calls] = counting(2);
  m.at(10);
  const { message } = assertThrows(() => m.at(7), EvictedError, "index 7:");
  for (
    const pick of [
      () => nth(m, 7),
      () => multiNth(m, [7, 20]).next(),
      () => multiNth(m, [20, 7], { order: "any" }).next(),
    ]
  ) assertThrows(pick, EvictedError, message);
  await assertRejects(
    () => multiNthAsync(m, [7]).next(),
    EvictedError,
    message,
  );
  assertEquals(calls.length, 11);
});

test("a rule can pick from itself", () => {
  const m = memo((n, self) => n && nth(self, n - 1) + 2, { history: 1 });
  assertEquals(m.at(1000), 2000);
});

test("a loop starts at 0, holds nothing, and can be left behind", () => {
  const [m] = counting(2, { limit: 3 });
  const early = m[Symbol.iterator]();
  const fork = early.fork();
  let count = 0;
  for (const value of m) if (value !== count || ++count === 1000) break;
  assertEquals([count, early.index, early.oldest], [1000, 0, 997]);
  for (const read of [() => early.next(), () => fork.peek(), () => [...m]]) {
    assertThrows(read, EvictedError, "index 0");
  }
  early.index = 5000;
  assertEquals([early.at(997), early.read(3)], [997, [5000, 5001, 5002]]);
});

test("consume gives the values from oldest on, and then the rest", () => {
  const [m] = counting(2);
  m.at(50);
  const { values, rest } = m.consume();
  assertEquals([values, [...rest.take(3)]], [[48, 49, 50], [51, 52, 53]]);
});

test("objects are released, with a loop left open", async () => {
  const refs = [];
  const m = memo(() => {
    const value = {};
    refs.push(new WeakRef(value));
    return value;
  }, { history: 2 });
  const loop = m[Symbol.iterator]();
  m.has(1000);
  assert(await survivors(refs) <= 3 + 16);
  assertEquals(loop.oldest, 998);
});

test("history is checked, and an iterable is sent to a Reiterator", () => {
  assertThrows(() => memo((n) => n, { history: -1 }), RangeError, "as history");
  assertThrows(() => memo([], { history: 1 }), TypeError, "use a Reiterator");
});

test("a long fill keeps few objects while it runs", async () => {
  for (
    const options of [{ history: 2 }, { history: 40 }, {
      history: 1,
      checkpoint: 40,
    }]
  ) {
    const refs = [];
    const m = memo((n) => {
      // A failure ends the fill with no tidying, so it shows what was kept.
      if (n === 1000) throw new RangeError("Maximum call stack size exceeded");
      const value = {};
      refs.push(new WeakRef(value));
      return value;
    }, options);
    assertThrows(() => m.at(2000), RangeError, "call stack");
    // With `checkpoint`, a stretch and the 24 saved values.
    const most = options.checkpoint ? 40 + 24 : options.history + 1 + 16;
    assert(await survivors(refs) <= most, `${Object.values(options)}`);
    assertEquals(m.evaluated, 1000);
  }
});

test("objects that numbers follow are released after the fill", async () => {
  const refs = [];
  const m = memo((n) => {
    if (n >= 1024) return n;
    const value = {};
    refs.push(new WeakRef(value));
    return value;
  }, { history: 20 });
  m.has(1023);
  m.has(1100);
  assertEquals([await survivors(refs), m.oldest], [0, 1080]);
});

test("a rule that closes its Memo in a long fill is not called again", () => {
  for (const checkpoint of [undefined, 64, 5 * CHUNK]) {
    const m = memo((n, self) => (n === 700 && self.close(), n), {
      history: 2,
      checkpoint,
    });
    assertThrows(() => m.at(2000), Error, "closed");
    assertEquals([m.evaluated, m.at(700)], [701, 700]);
  }
});

test("long fills, single reads and searches may take turns", () => {
  for (
    const [spare, type] of [[1], [1, Int32Array], [1e6], [1e6, Int32Array]]
  ) {
    for (const history of [0, 1, 7, 8, 250, 255, 256, 300]) {
      const [m] = counting(history, { type, limit: history + spare });
      for (let n = 0; n < 9000;) {
        assertEquals(m.at(n += 1500), n);
        assertEquals(m.bisect(n += 20), n);
        for (const _ of range(0, 20)) assertEquals(m.at(++n), n);
        assertEquals([...m.slice()], range(n - history, n + 1));
      }
    }
  }
});

test("a rule that throws in a long fill loses no value of its history", () => {
  for (const history of [1, 2, 7, 255, 300]) {
    for (const type of [undefined, Int32Array]) {
      for (const failsAt of [700, 1500, 2047]) {
        let hasFailed = false;
        const m = memo((n, self) => {
          if (n === failsAt && !hasFailed) {
            throw (hasFailed = true, Error("cut"));
          }
          return n < history ? n : self.at(n - history) + history;
        }, { history, type });
        assertThrows(() => m.at(5000), Error, "cut");
        assertEquals([...m.slice()], range(failsAt - history, failsAt));
        m.retry();
        assertEquals(m.at(failsAt + 99), failsAt + 99);
        for (const n of range(failsAt + 100, 5000)) assertEquals(m.at(n), n);
      }
    }
  }
});

test("a rule goes on for ever only if limit is above history", () => {
  for (const history of [0, 1, 50]) {
    const far = (limit) => memo((n) => n, { history, limit }).at(1000);
    assertThrows(() => far(history), RangeError, "limit is");
    assertEquals(far(history + 1), 1000);
  }
});
