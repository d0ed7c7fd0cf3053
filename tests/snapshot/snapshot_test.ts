// What `snapshot` holds and costs, and what it refuses.

import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { EvictedError, memo, recurrence } from "../../mod.ts";
import { inMemory, watched } from "../checkpoint/helpers.ts";
import { assertSame, range, test } from "../helpers.ts";
import { KINDS, throughJson } from "./helpers.ts";

const next = (n, self) => n && self.at(n - 1) + 1;

/** A Memo of the naturals that has computed `count` of them. */
function naturalsTo(count, options) {
  const m = recurrence(next, options);
  m.at(count - 1);
  return m;
}

const countIn = ({ prefix, saved, newest }) =>
  prefix.length + saved.length + newest.length;

test("a snapshot has its version and its end, and no value that is not needed", () => {
  const taken = KINDS.map((options) => naturalsTo(105, options).snapshot());
  for (const { version, evaluated } of taken) {
    assertEquals([version, evaluated], [2, 105]);
  }
  assertEquals(taken.map(countIn), [105, 2, 10 * 2 + 2]);
});

test("an input may have changed at the end of a snapshot whose stretch is gone", () => {
  const inputs = range(0, 100).fill(1);
  const rule = (n, self) => n && self.at(n - 1) + inputs[n];
  const options = { history: 2, checkpoint: 10 };
  for (let end = 1; end < 40; end++) {
    const old = recurrence(rule, options);
    old.at(99);
    inputs[end] = 1001;
    const revised = recurrence(rule, { ...options, resume: old.snapshot(end) });
    const expected = range(0, 100).map((n) => n < end ? n : n + 1000);
    assertEquals([revised.at(99), revised.slice()], [1099, expected]);
    inputs[end] = 1;
    assertEquals(old.slice(), range(0, 100));
  }
});

test("a snapshot replays only what is neither in memory nor saved", () => {
  const { m, costOf } = watched({ history: 2 });
  m.at(105);
  m.at(63);
  const costs = [106, 103, 100, 65, 40, 44, 49, 1, 0]
    .map((end) => costOf(() => m.snapshot(end)));
  assertEquals(costs, [0, 0, 0, 0, 0, 4, 9, 0, 0]);
  assertEquals(inMemory(m), [0, ...range(60, 70), ...range(100, 106)]);

  const wide = watched({ history: 10 });
  wide.m.at(105);
  assertEquals(wide.costOf(() => wide.m.snapshot(44)), 0);
});

test("the replay for a snapshot is checked against the saved values that it reaches", () => {
  let offset = 0;
  const { m } = watched({ history: 3 }, (value) => value + offset);
  m.at(105);
  offset = 1;
  const error = assertThrows(() => m.snapshot(48), Error, "47 at index 47");
  offset = 0;
  for (const read of [() => m.at(41), () => m.at(49), () => m.snapshot(42)]) {
    assertStrictEquals(assertThrows(read), error);
  }
});

test("a snapshot that ends among the saved values takes them", () => {
  const { m, costOf } = watched({ history: 12 });
  m.at(105);
  assertEquals(
    costOf(() => assertEquals(m.snapshot(43).newest, [40, 41, 42])),
    0,
  );
});

test("a snapshot needs no rule after a failure or a close, and saves neither", () => {
  for (const options of KINDS) {
    // The rule fails at the edge of a stretch, and inside one.
    for (const end of [30, 33]) {
      const [failed, closed] = range(0, 2).map(() => {
        let calls = 0;
        return memo((n) => calls++ < end ? n : BigInt(0.5), options);
      });
      assertThrows(() => failed.at(99), RangeError, "BigInt");
      closed.at(end - 1);
      closed.close();
      for (const m of [failed, closed]) {
        const resumed = memo(next, { ...options, resume: m.snapshot() });
        assertEquals([resumed.evaluated, resumed.at(50)], [end, 50]);
      }
    }
  }
});

test("a snapshot shares no array with a Memo, but has its objects", () => {
  for (const options of KINDS) {
    const rule = (n) => ({ n });
    const old = memo(rule, options);
    const last = old.at(24);
    const resume = old.snapshot();
    const text = JSON.stringify(resume);
    const [a, b] = range(0, 2).map(() => memo(rule, { ...options, resume }));
    a.at(99);
    assertEquals(JSON.stringify(resume), text);
    for (const list of [resume.prefix, resume.saved, resume.newest]) {
      list.fill("changed");
    }
    assert([old, b].every((m) => m.at(24) === last));
    assertEquals(b.slice(), old.slice(b.oldest));
  }
});

test("an end inside the prefix cuts it, and the rule gives the rest", () => {
  for (const options of KINDS) {
    const prefix = [5, 6, 70];
    const resume = memo(next, { ...options, prefix }).snapshot(2);
    assertEquals(memo(next, { ...options, prefix, resume }).slice(0, 4), [
      5,
      6,
      7,
      8,
    ]);
  }
});

test("the end of a snapshot must be an index up to evaluated", () => {
  for (const options of KINDS) {
    const m = naturalsTo(5, options);
    for (const end of [-1, 1.5, NaN, Infinity]) {
      assertThrows(() => m.snapshot(end), RangeError, `snapshot at ${end}`);
    }
    for (const end of ["3", 3n, null]) {
      assertThrows(() => m.snapshot(end), TypeError, "non-negative integer");
    }
    assertThrows(() => m.snapshot(6), RangeError, "only 5 values are known");
    assertEquals(m.evaluated, 5);
    const { evaluated, prefixEnd } = m.snapshot(-0);
    assertSame([evaluated, prefixEnd], [0, 0]);
  }
});

test("with history alone, a snapshot needs the history before its end", () => {
  const options = { history: 2 };
  const m = naturalsTo(100, options);
  const resumed = memo(next, { ...options, resume: m.snapshot(99) });
  assertEquals([resumed.oldest, resumed.slice()], [97, [97, 98]]);
  for (const each of [m, resumed]) {
    assertThrows(() => each.snapshot(98), EvictedError, "from 96 on");
  }
  // A rule that never looks back needs no value.
  const counter = memo((n) => n, { history: 0 });
  counter.at(99);
  assertEquals(counter.snapshot(7).evaluated, 7);
});

test("a snapshot cannot end below the oldest option", () => {
  for (const options of KINDS.slice(1)) {
    const m = memo((n) => n, { ...options, oldest: 50 });
    assertEquals(m.snapshot().evaluated, 50);
    assertThrows(() => m.snapshot(49), EvictedError, "starts at 50");
  }
});

test("a snapshot may end after the last index", () => {
  const LAST = Number.MAX_SAFE_INTEGER;
  for (const kind of [...KINDS.slice(1), { history: 2, checkpoint: 8 }]) {
    const options = { ...kind, oldest: LAST - 25 };
    const m = memo((n) => n, options);
    m.at(LAST);
    const resume = throughJson(m.snapshot());
    const resumed = memo((n) => n, { ...options, resume });
    assertEquals(resumed.slice(), range(resumed.oldest, LAST + 1));
    assertEquals(resumed.evaluated, 2 ** 53);
  }
});

test("an iterable or an async rule has no snapshot", () => {
  assertThrows(() => memo("ab").snapshot(), TypeError, "of an iterable");
  for (const options of KINDS.slice(0, 2)) {
    const m = memo(async (n) => await n, options);
    assertThrows(() => m.snapshot(), TypeError, "of an async rule");
  }
});

test("a rule cannot take a snapshot of its own Memo, even in a replay", () => {
  for (const options of KINDS) {
    const m = memo((n, self) => {
      assertThrows(() => self.snapshot(), TypeError, "inside the Memo's own");
      return n;
    }, options);
    assertEquals([m.at(200), m.at(m.oldest)], [200, m.oldest]);
  }
});

test("a snapshot too long for the engine is refused", () => {
  const prefix = new Uint8Array(100_000_001);
  const m = memo(() => 0, { type: Uint8Array, prefix, limit: Infinity });
  assertThrows(() => m.snapshot(), RangeError, "100000001 values");
});
