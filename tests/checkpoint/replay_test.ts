// What a rule sees in a replay, and what happens when a replay goes wrong.

import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { expect } from "@std/expect";
import {
  AsyncReiterator,
  EvictedError,
  memo,
  nth,
  recurrence,
  Reiterator,
} from "../../mod.ts";
import { range, test } from "../helpers.ts";
import { watched } from "./helpers.ts";

test("checkpoint needs a synchronous rule, a history and a positive integer", () => {
  const rule = (n) => n;
  for (
    const [make, words] of [
      [() => memo(rule, { checkpoint: 8 }), "finite history"],
      [
        () => memo(rule, { checkpoint: 8, history: Infinity }),
        "finite history",
      ],
      [() => memo([1], { checkpoint: 8 }), "with an iterable"],
      [() => memo([1], { checkpoint: 8, history: 1 }), "only a rule"],
      [() => memo(async () => {}, { checkpoint: 8, history: 1 }), "async rule"],
      [() => new Reiterator([1], { checkpoint: 8, history: 1 }), "checkpoint"],
      [() => new AsyncReiterator([1], { checkpoint: 8 }), "checkpoint"],
    ]
  ) assertThrows(make, TypeError, words);
  for (const checkpoint of [0, -1, 1.5, NaN, Infinity, 2 ** 53]) {
    assertThrows(() => watched({ checkpoint }), RangeError, "positive integer");
  }
  for (const checkpoint of ["8", 8n, null, true]) {
    assertThrows(() => watched({ checkpoint }), TypeError, "as checkpoint");
  }
  assertEquals(watched({ checkpoint: 2 ** 53 - 1 }).m.at(99), 99);
  assertEquals(memo([1], { checkpoint: undefined }).at(0), 1);
});

test("stretches needs checkpoint and a positive integer", () => {
  for (const source of [(n) => n, [1]]) {
    assertThrows(() => memo(source, { stretches: 5 }), TypeError, "stretches");
  }
  assertThrows(
    () => watched({ checkpoint: undefined, stretches: 4 }),
    TypeError,
    "add that option",
  );
  for (const stretches of [0, -1, 1.5, NaN, Infinity]) {
    assertThrows(() => watched({ stretches }), RangeError, "positive integer");
  }
  for (const stretches of ["8", 8n, null]) {
    assertThrows(() => watched({ stretches }), TypeError, "as stretches");
  }
  assertEquals(watched({ stretches: 2 ** 53 - 1 }).m.gather([99, 5]), [99, 5]);
});

test("a rule sees the same in a replay as in the first pass", () => {
  const seen = new Map();
  const attempt = (read) => {
    try {
      return read();
    } catch (error) {
      return `${error}`;
    }
  };
  const m = recurrence((n, self) => {
    const view = [self, m, made].flatMap((f) => [
      f.evaluated,
      f.oldest,
      attempt(() => f.slice()),
      attempt(() => f.bisect(1)),
      ...range(n - 6, n + 2).flatMap((i) =>
        [
          () => f.at(i),
          () => f.has(i),
          () => f.recall(i),
          () => f.slice(i),
          () => f.slice(i, i + 2),
          () => [...f.chunks(i, i + 2)],
          () => f.gather([n - 1, i]),
          () => nth(self, i),
          () => self.values().fork(i).next(),
          () => (made.index = i, made.next()),
        ].map(attempt)
      ),
    ]);
    assertEquals(view, seen.get(n) ?? view);
    seen.set(n, view);
    return n;
  }, { prefix: [0, 1], history: 3, checkpoint: 5 });
  const made = m.values();
  m.at(39);
  // This cursor now knows of values that a replay must not see.
  made.index = 38;
  made.next();
  m.close();
  assertEquals(m.slice(), range(0, 40));
});

test("a rule cannot read further back than history, even in the first pass", () => {
  for (
    const read of [
      (f, i) => f.at(i),
      (f, i) => f.has(i),
      (f, i) => f.slice(i),
      (f, i) => f.gather([i]),
      (f, i) => [...f.chunks(i, i + 1)],
      (f, i) => f.values().fork(i).peek(),
    ]
  ) {
    for (const at of [3, 20, 25]) {
      const m = recurrence((n, self) => {
        read(self, n - 2);
        if (n === at) assertEquals(m.recall(n - 3), undefined);
        if (n === at) read(m, n - 3);
        return n;
      }, { prefix: [0, 1], history: 2, checkpoint: 10 });
      const words = `index ${at - 3} in the rule for index ${at}: history is 2`;
      const { message } = assertThrows(() => m.at(50), EvictedError, words);
      expect(message).toMatch(/raise the history option$/);
      assertEquals(m.slice(), range(0, at));
    }
  }
});

test("a read before the first value gets the advice that fits", () => {
  assertThrows(() => watched({ prefix: [] }).m.at(0), RangeError, "base case");
  const { m } = watched({ oldest: 100 });
  m.at(500);
  for (const read of [() => m.at(99), () => m.slice(0, 5), () => [...m]]) {
    const { message } = assertThrows(read, EvictedError, "lower the oldest");
    expect(message).not.toMatch(/history|checkpoint/);
  }
  const { m: bare } = watched({ oldest: 100, prefix: [] });
  assertThrows(() => bare.at(100), EvictedError, "start the prefix earlier");
  const far = watched({ oldest: 100, history: 5 }, (_, self) => self.at(9));
  assertThrows(() => far.m.at(101), EvictedError, "readable index is 100,");
});

test("one Memo with checkpoint may read another", () => {
  const { m: inner } = watched({ checkpoint: 7 });
  const sums = recurrence((n, self) => self.at(n - 1) + inner.at(n), {
    prefix: [0],
    history: 1,
    checkpoint: 16,
  });
  for (const n of range(0, 300).reverse()) {
    assertEquals(sums.at(n), n * (n + 1) / 2);
  }
});

test("two that read each other fail, and say why", () => {
  const options = { prefix: [0], history: 2, checkpoint: 10 };
  const a = recurrence((n) => b.at(n - 1) + 1, options);
  const b = recurrence((n) => a.at(n - 1) + 1, options);
  const read = () => [a.at(500), a.at(55)];
  const { message } = assertThrows(read, EvictedError, "read each other");
  expect(message).not.toContain("history");
});

test("two that read each other give the right value, or say why not", () => {
  let refused = 0;
  for (const history of [1, 2, 3, 9, 10]) {
    for (const lag of [0, 1, 2].filter((lag) => lag <= history)) {
      for (const index of range(40, 61)) {
        const options = {
          prefix: [0, 1],
          history: history + 2,
          checkpoint: 10,
        };
        const a = recurrence((n) => b.at(n - lag) + lag, options);
        const b = recurrence((n) => a.at(n - 1) + 1, options);
        a.at(200);
        for (const m of [a, b]) {
          try {
            assertEquals(m.at(index), index);
          } catch (error) {
            assert(error instanceof EvictedError, error.message);
            expect(error.message).toContain("cannot read each other");
            refused++;
          }
        }
      }
    }
  }
  assert(refused > 0);
});

test("a rule that reads itself ahead hears of no other Memo", () => {
  const { m: other } = watched();
  other.at(999);
  const errors = new Set();
  const { m: inner } = watched({}, (value, self) => {
    other.at(value * 7 % 999);
    errors.add(assertThrows(() => self.at(value)).name);
    return value;
  });
  const outer = recurrence((n) => inner.at(n), { history: 0, checkpoint: 7 });
  assertEquals([outer.at(200), outer.at(3), [...errors]], [200, 3, [
    "RangeError",
  ]]);
});

test("a Memo that a replay makes and runs hears of no other Memo", () => {
  const errors = new Set();
  const outer = recurrence((n) => {
    const { m } = watched({}, (value, self) => {
      errors.add(assertThrows(() => self.at(value)).name);
      if (value > 1) assertThrows(() => self.at(0), EvictedError, "history");
      return value;
    });
    return m.at(n);
  }, { history: 0, checkpoint: 7 });
  assertEquals([outer.at(20), outer.at(3), ...errors], [20, 3, "RangeError"]);
});

test("a replay that differs hands out nothing, then or later", () => {
  let drift = 0;
  const { m, costOf } = watched({}, (value) => value + drift);
  m.at(99);
  drift = 1;
  const words = "indexes 30 to 39 again: the rule gave 39 at index 39, " +
    "and a different value, 49, in a replay";
  const error = assertThrows(() => m.at(30), Error, words);
  drift = 0;
  const cursor = m.values().fork(39);
  for (
    const read of [
      () => m.at(30),
      () => m.at(39),
      () => m.slice(31, 32),
      () => m.gather([35]),
      () => m.chunks(30, 40).next(),
      () => cursor.next(),
    ]
  ) {
    assertEquals(
      costOf(() => assertStrictEquals(assertThrows(read), error)),
      0,
    );
  }
  assertEquals([cursor.index, m.recall(30), m.recall(39)], [
    39,
    undefined,
    undefined,
  ]);
  assertEquals([m.at(29), m.at(40), m.at(200)], [29, 40, 200]);
});

test("each saved primitive is compared exactly, and each object by its content", () => {
  /** Index `at` is `first` in the first pass, and `second` in a replay. */
  function differs(first, second, { at = 9, ...options } = {}) {
    const values = [first, second];
    const m = recurrence((n) => n === at ? values.shift() : 0, {
      history: 0,
      checkpoint: 10,
      ...options,
    });
    m.at(50);
    try {
      return m.at(0) !== 0;
    } catch (error) {
      return error.message.includes("a different value");
    }
  }
  for (
    const pair of [[0, -0], [1, 1n], ["a", "b"], [null, {}], [{}, 1], [
      () => {},
      1,
    ], [[1], [2]]]
  ) {
    assert(differs(...pair), `${pair}`);
  }
  for (
    const pair of [[NaN, NaN], [2n, 2n], [{ a: 1 }, { a: 1 }], [() => {}, {}]]
  ) {
    assert(!differs(...pair), `${pair}`);
  }
  assert(differs(1, 2, { history: 3, at: 7 }));
  assert(differs(1, 2, { history: 9, at: 1 }));
  assert(!differs(0.1, Math.fround(0.1), { type: Float32Array }));
});

test("objects come back as new objects", () => {
  const m = recurrence((n) => ({ n }), { history: 1, checkpoint: 10 });
  const before = m.slice(0, 100);
  for (const n of [5, 9]) {
    assertEquals(m.at(n), before[n]);
    assert(m.at(n) !== before[n]);
  }
});

test("a replay works after close(), and after a failure", () => {
  const boom = new Error("boom");
  for (const end of [95, 100]) {
    const { m: failed } = watched({}, (value) => {
      if (value === end) throw boom;
      return value;
    });
    const { m: closed } = watched({}, (value, self) => {
      if (value === end - 1) self.close();
      return value;
    });
    assertStrictEquals(assertThrows(() => failed.at(200)), boom);
    assertThrows(() => closed.at(200), Error, "closed");
    for (const m of [failed, closed]) assertEquals(m.slice(), range(0, end));
    assertStrictEquals(assertThrows(() => failed.at(end)), boom);
    assertStrictEquals(assertThrows(() => failed.slice(0, Infinity)), boom);
  }
});

function failAt25(value) {
  if (value === 25) throw new Error("boom");
  return value;
}

test("chunks hands out the values before an error", () => {
  const { m } = watched({}, failAt25);
  const pieces = m.chunks(20, 99);
  assertEquals(pieces.next().value, range(20, 25));
  assertThrows(() => pieces.next(), Error, "boom");
});

test("a slice that is too long is refused at once, as with history alone", () => {
  for (const limit of [undefined, 99, Infinity]) {
    const [replaying, rolling] = [10, undefined].map((checkpoint) => {
      const { m, calls } = watched({ limit, checkpoint }, failAt25);
      const reads = [
        () => m.slice(0, Infinity),
        () => m.slice(0, 2 ** 40),
        () => m.values().read(Infinity),
      ];
      return [reads.map((read) => `${assertThrows(read, RangeError)}`), calls];
    });
    assertEquals(replaying, [rolling[0], []]);
  }
});

test("a rule that throws in a replay fails only that read", () => {
  const boom = new Error("boom");
  let trouble;
  const { m } = watched({ type: Uint8Array }, (value) => {
    return value === 35 && trouble ? trouble() : value;
  });
  m.at(99);
  trouble = () => {
    throw boom;
  };
  assertStrictEquals(assertThrows(() => m.at(31)), boom);
  trouble = () => -1;
  assertThrows(() => m.at(31), RangeError, "-1 at index 35");
  assertEquals([m.evaluated, m.recall(31)], [100, undefined]);
  trouble = undefined;
  assertEquals([m.at(31), m.at(200)], [31, 200]);
});

test("a piece is the caller's own, even with a type", () => {
  const { m } = watched({ type: Int32Array });
  const [{ buffer }] = m.chunks(10, 15);
  buffer.transfer();
  assertEquals([...m.slice(0, 30)], range(0, 30));
});

test("a recurrence may end at the last index", () => {
  const last = Number.MAX_SAFE_INTEGER;
  for (const checkpoint of [1, 7, 16, 1e6]) {
    const { m } = watched({ oldest: last - 99, checkpoint });
    assertEquals([m.at(last), m.slice()], [99, range(0, 100)]);
    assertEquals([...m.chunks()].flat(), range(0, 100));
  }
});

test("printing shows only values in memory, and replays nothing", () => {
  const { m, costOf } = watched();
  m.at(99);
  for (const sequence of [m, m.values()]) {
    const print = () =>
      expect(Deno.inspect(sequence)).toContain("first: [ 0 ]");
    assertEquals(costOf(print), 0);
  }
});
