// How the option `resume` goes with the other options.

import { assertEquals, assertThrows } from "@std/assert";
import { AsyncReiterator, EvictedError, memo, Reiterator } from "../../mod.ts";
import { cacheOf } from "../../src/memo/memo.ts";
import { inMemory } from "../checkpoint/helpers.ts";
import { assertSame, CHUNK, counted, range, test } from "../helpers.ts";
import { KINDS, resealed, throughJson } from "./helpers.ts";

const next = (n, self) => n && self.at(n - 1) + 1;

function snapshotOf(count, options) {
  const m = memo(next, options);
  m.at(count - 1);
  return throughJson(m.snapshot());
}

test("null and undefined resume nothing, whatever the source", async () => {
  for (const resume of [null, undefined]) {
    const options = { prefix: [7], resume };
    assertEquals(memo(next, options).slice(0, 2), [7, 8]);
    assertEquals(memo([8], options).slice(0, 2), [7, 8]);
    assertEquals(await memo(async (n) => await n, options).at(1), 1);
  }
});

test("with verify: false, a resume ignores prefix and oldest", () => {
  for (const options of KINDS) {
    const resume = snapshotOf(25, options);
    const ignored = { prefix: range(0, 99).map(String), oldest: 500 };
    const m = memo(next, {
      ...options,
      ...ignored,
      size: 30,
      limit: 40,
      verify: false,
      resume,
    });
    assertEquals([m.evaluated, m.slice(23, Infinity)], [25, range(23, 30)]);
  }
});

test("type, history and checkpoint must be what they were", () => {
  const [none, rolling, replaying] = KINDS;
  for (
    const [before, now, words] of [
      [
        none,
        { type: Int32Array },
        'type was unset when it was taken, and is now "Int32Array"',
      ],
      [
        { type: Int32Array },
        { type: Float64Array },
        '"Int32Array" when it was taken, and is now "Float64Array"',
      ],
      [
        { type: Int32Array },
        none,
        '"Int32Array" when it was taken, and is now unset',
      ],
      [none, rolling, "history was Infinity when it was taken, and is now 2"],
      [
        rolling,
        { history: 1 },
        "history was 2 when it was taken, and is now 1",
      ],
      [
        rolling,
        replaying,
        "checkpoint was unset when it was taken, and is now 10",
      ],
      [
        replaying,
        { ...rolling, checkpoint: 5 },
        "was 10 when it was taken, and is now 5",
      ],
    ]
  ) {
    const resume = snapshotOf(25, before);
    assertThrows(() => memo(next, { ...now, resume }), TypeError, words);
  }
  assertEquals(
    memo(next, { history: Infinity, resume: snapshotOf(3) }).at(4),
    4,
  );
});

test("a series can grow with its data, but not end before its snapshot", () => {
  for (const options of KINDS) {
    const short = memo(next, { ...options, size: 7 });
    assertEquals([short.has(7), short.exhausted], [false, true]);
    const resume = short.snapshot();
    for (const size of [7, 8, 45]) {
      const m = memo(next, { ...options, size, resume });
      assertEquals([m.exhausted, m.slice(5, Infinity)], [
        false,
        range(5, size),
      ]);
    }
    assertThrows(
      () => memo(next, { ...options, size: 6, resume }),
      RangeError,
      "Cannot use 6 as size: the snapshot has evaluated 7",
    );
  }
});

test("a resume is refused under a limit that has no room, and says how much it needs", () => {
  // With checkpoint: the saved values, the newest stretch, and one replay.
  const needs = [105, 2, 20 + 5 + 8];
  for (const [i, options] of KINDS.entries()) {
    const resume = snapshotOf(105, options);
    const under = (limit) => memo(next, { ...options, limit, resume });
    const need = needs[i];
    assertThrows(() => under(need - 1), RangeError, `room for ${need} values`);
    const m = under(need);
    for (const n of range(m.oldest, 105)) assertEquals(m.at(n), n);
    assertThrows(() => m.at(105), RangeError, `limit is ${need} values`);
  }
  const options = { history: 1, checkpoint: 10 };
  const resume = memo(next, { ...options, prefix: [0, 1, 2] }).snapshot();
  assertThrows(
    () => memo(next, { ...options, limit: 2, resume }),
    RangeError,
    "room for 3",
  );
});

test("a resumed Memo has its newest stretch once it is read, and keeps as many more as it is told", () => {
  const resume = snapshotOf(105, KINDS[2]);
  const m = memo(next, { ...KINDS[2], stretches: 1, resume });
  assertEquals([inMemory(m), m.has(0), inMemory(m)], [
    [],
    true,
    range(100, 105),
  ]);
  m.gather([3, 13]);
  assertEquals(inMemory(m), [...range(10, 20), ...range(100, 105)]);
});

test("a stretch resumes at any place in its ring, or in chunks", () => {
  for (
    const [checkpoint, history] of [[16, 15], [16, 40], [5 * CHUNK, CHUNK + 1]]
  ) {
    const rule = (n, self) => n < history ? n : self.at(n - history) + history;
    const old = memo(rule, { history, checkpoint });
    old.at(3 * checkpoint);
    for (const offset of [0, 1, 2, checkpoint - 1]) {
      const resume = old.snapshot(2 * checkpoint + offset);
      const m = memo(rule, { history, checkpoint, resume });
      const last = 4 * checkpoint;
      assertEquals([m.at(last), m.indexOf((x, n) => x !== n || n === last)], [
        last,
        last,
      ]);
    }
  }
});

test("a resumed stretch stays in one ring, where the rule runs quickest", () => {
  const options = { history: 5, checkpoint: 16 };
  const m = memo(next, { ...options, resume: snapshotOf(47, options) });
  assertEquals([m.at(46), cacheOf(m).current.chunks], [46, undefined]);
});

test("no index or option of a snapshot is -0", () => {
  const options = { history: -0 };
  const taken = memo(next, options).snapshot();
  const resume = resealed({
    ...taken,
    evaluated: -0,
    oldest: -0,
    prefixEnd: -0,
  });
  const m = memo((n) => n, { ...options, resume });
  assertSame([taken.history, m.evaluated, m.oldest, m.at(0)], [0, 0, 0, 0]);
});

test("a resumed Memo gives the advice that the old one gave", () => {
  for (const oldest of [0, 50]) {
    const old = memo((n) => n, { history: 2, oldest });
    old.at(99);
    const m = memo((n) => n, { history: 2, resume: old.snapshot() });
    for (const index of [3, 60]) {
      const [before, now] = [old, m].map((each) => {
        each.at(100);
        return assertThrows(() => each.at(index), EvictedError).message;
      });
      assertEquals(now, before);
    }
  }
});

test("only a synchronous rule can be resumed", () => {
  const resume = snapshotOf(3);
  const source = counted("ab");
  assertThrows(() => memo(source, { resume }), TypeError, "resume an iterable");
  assertEquals([source.pulls, source.returns], [0, 0]);
  assertThrows(
    () => memo(async (n) => await n, { resume }),
    TypeError,
    "resume an async rule",
  );
  for (const Class of [Reiterator, AsyncReiterator]) {
    assertThrows(
      () => new Class("ab", { resume }),
      TypeError,
      'option "resume"',
    );
  }
});
