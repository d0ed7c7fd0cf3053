// The `oldest` option, which resumes a recurrence with `history`.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import {
  AsyncReiterator,
  EvictedError,
  memo,
  multiNth,
  Reiterator,
} from "../../mod.ts";
import { assertSame, CHUNK, counted, range, test } from "../helpers.ts";

const LAST = Number.MAX_SAFE_INTEGER;
const state = (m) => [m.oldest, m.evaluated, m.exhausted, m.size, m.slice()];

test("a resumed Memo is what the old one was", () => {
  for (const type of [undefined, Int32Array, Float64Array]) {
    for (const reached of [0, 1, 2, 3, 1000, CHUNK + 1]) {
      const calls = [];
      const rule = (n, self) => {
        calls.push(n);
        return (self.at(n - 1) + self.at(n - 2) + n) % 1009;
      };
      const old = memo(rule, { type, history: 2, prefix: [0, 1] });
      old.at(reached);
      calls.length = 0;
      const saved = { history: 2, oldest: old.oldest, prefix: old.slice() };
      const again = memo(rule, { type, ...saved });
      assertEquals([state(again), calls], [state(old), []]);
      if (old.oldest) {
        const { message } = assertThrows(() => old.at(0), EvictedError);
        assertThrows(() => again.at(0), EvictedError, message);
        assertThrows(() => [...again], EvictedError, message);
      }
      const { evaluated } = old;
      const values = again.slice(evaluated, evaluated + 600);
      assertEquals(calls, range(evaluated, evaluated + 600));
      assertEquals(values, old.slice(evaluated, evaluated + 600));
      assertEquals(state(again), state(old));
    }
  }
});

test("a recurrence resumes after an error, at the index that failed", () => {
  let fails = true;
  const rule = (n, self) =>
    fails && n === 9 ? BigInt(0.5) : n && self.at(n - 1) + 1;
  const old = memo(rule, { history: 1 });
  assertThrows(() => old.at(20), RangeError, "BigInt");
  fails = false;
  const saved = { history: 1, oldest: old.oldest, prefix: old.slice() };
  assertEquals(memo(rule, saved).slice(8, 11), [8, 9, 10]);
});

test("oldest never falls below the option, and the prefix may be empty", () => {
  const m = memo((n) => n, { history: 5, oldest: 1e9 });
  assertEquals(state(m), [1e9, 1e9, false, undefined, []]);
  assertEquals([m.at(1e9 + 2), m.oldest], [1e9 + 2, 1e9]);
  assertStrictEquals(m.recall(1e9 - 1), undefined);
  assertThrows(() => m.at(1e9 - 1), EvictedError, "index is 1000000000");
  assertEquals([m.at(1e9 + 9), m.oldest], [1e9 + 9, 1e9 + 4]);
});

test("a long history crosses 2^31 and 2^32 in a ring and in chunks", () => {
  for (const edge of [2 ** 31, 2 ** 32]) {
    for (const history of [300, CHUNK + 5]) {
      for (const type of [undefined, Float64Array]) {
        const oldest = edge - 2 * history;
        const prefix = range(oldest, oldest + history);
        const rule = (n, self) => self.at(n - history) + history;
        const m = memo(rule, { history, oldest, prefix, type });
        assertEquals([m.at(edge + 9), m.bisect(edge)], [edge + 9, edge]);
        assertSame(m.slice(), range(edge + 9 - history, edge + 10));
        assertSame(m.gather([edge, edge - 1]), [edge, edge - 1]);
        assertEquals([...multiNth(m, [edge, edge + 99])], [edge, edge + 99]);
      }
    }
  }
});

test("the last index can be read, and nothing after it", () => {
  for (const oldest of [LAST - 300, LAST - 2, LAST]) {
    const m = memo((n) => n, { history: 2, oldest });
    const loop = m[Symbol.iterator]();
    loop.index = oldest;
    assertThrows(() => loop.peek(LAST), RangeError, "below 2^53");
    const kept = range(Math.max(oldest, LAST - 2), LAST + 1);
    assertEquals([m.at(LAST), m.slice()], [LAST, kept]);
    assertEquals([...m.chunks()], [kept]);
    loop.index = LAST;
    assertEquals(loop.next().value, LAST);
    for (const read of [() => loop.next(), () => m.at(LAST + 1)]) {
      assertThrows(read, RangeError, "below 2^53");
    }
  }
});

test("a rule that reads before its prefix is told to start it earlier", () => {
  const rule = (n, self) => self.at(n - 2);
  assertThrows(
    () => memo(rule, { history: 2, oldest: 100, prefix: [7] }).at(101),
    EvictedError,
    "index 99 in the rule for index 101: the oldest readable index is 100, " +
      "where the prefix starts",
  );
  assertThrows(
    () => memo(rule, { history: 1, oldest: 100, prefix: [7] }).at(101),
    EvictedError,
    "raise the history option",
  );
});

test("a misfit in the prefix is named by its index in the sequence", () => {
  const options = { type: Uint8Array, history: 1, oldest: 50, prefix: [1, -1] };
  assertThrows(() => memo(() => 0, options), RangeError, "-1 at index 51");
});

test("oldest must be an index", () => {
  const resume = (oldest, prefix) =>
    memo(Number, { history: 1, oldest, prefix });
  for (const oldest of [-1, 1.5, NaN, Infinity, 2 ** 53]) {
    assertThrows(() => resume(oldest), RangeError, `${oldest} as oldest`);
  }
  for (const oldest of ["5", null, 5n]) {
    assertThrows(() => resume(oldest), TypeError, "as oldest: expected");
  }
  assertThrows(() => resume(LAST, [1, 2]), RangeError, "pass the last index");
  assertEquals(resume(LAST, [1]).at(LAST), 1);
  for (const zero of [undefined, -0]) {
    assertStrictEquals(resume(zero).oldest, 0);
  }
});

test("only a recurrence with history may start past 0", () => {
  const source = counted("ab");
  for (
    const make of [
      (oldest) => memo((n) => "ab"[n], { oldest }),
      (oldest) => memo((n) => "ab"[n], { oldest, history: Infinity }),
      (oldest) => memo(source, { oldest }),
    ]
  ) {
    assertThrows(() => make(1), TypeError, "give memo a rule and history");
    assertEquals([source.pulls, make(0).at(0)], [0, "a"]);
  }
});

test("a cursor has no such option", () => {
  for (const Class of [Reiterator, AsyncReiterator]) {
    const options = { history: 1, oldest: 5 };
    assertThrows(() => new Class("ab", options), TypeError, 'option "oldest"');
  }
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
