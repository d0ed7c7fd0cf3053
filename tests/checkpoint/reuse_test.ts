// The array of a stretch that is dropped serves another. Whoever was reading the
// old one must notice nothing.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { recurrence } from "../../mod.ts";
import { cacheOf } from "../../src/memo/memo.ts";
import { tryEachDepth } from "../consumer/overflow.js";
import { assertSame, CHUNK, range, survivors, test } from "../helpers.ts";
import { watched } from "./helpers.ts";

const KINDS = [undefined, Int32Array].flatMap((type) =>
  [8, 10].flatMap((checkpoint) =>
    [1, 9, 20].map((history) => ({ type, checkpoint, history, stretches: 1 }))
  )
);

/** Puts both arrays to another use: one by a replay, and one by the first pass. */
function churn(m) {
  m.at(201);
  m.at(221);
  m.has(m.evaluated + 30);
}

test("a piece and a slice keep their values", () => {
  for (const options of KINDS) {
    const { m } = watched(options);
    const pieces = [m.slice(0, 8)];
    for (const piece of m.chunks(8, 60)) pieces.push(piece), churn(m);
    assertEquals(pieces.flatMap((piece) => [...piece]), range(0, 60));
  }
});

test("a cursor reads on after its stretch has served another", () => {
  for (const options of KINDS) {
    const { m } = watched(options);
    const cursor = m.values();
    for (const index of range(0, 60)) {
      assertEquals(cursor.peek(), index);
      churn(m);
      assertEquals([cursor.next().value, cursor.peek(-1)], [index, index]);
    }
  }
});

test("a read that follows a far has gets its own stretch", () => {
  for (const options of KINDS) {
    const { m } = watched(options);
    for (const index of [13, 53, 93]) {
      assertEquals(m.at(index), index);
      m.has(index + 35);
      assertEquals([m.at(index), m.at(index + 32)], [index, index + 32]);
    }
  }
});

test("a first pass that stops at limit leaves no emptied array at hand", () => {
  for (const limit of range(1, 40)) {
    const { m } = watched({ limit, stretches: 1 });
    for (let index = 0;; index++) {
      try {
        m.at(index);
      } catch (error) {
        assert(error.message.includes("limit is"));
        break;
      }
    }
    const known = range(0, m.evaluated).reverse();
    assertEquals(known.map((i) => m.at(i)), known);
  }
});

test("an overflow just after an array was emptied leaves none of it at hand", () => {
  const { m } = watched({ stretches: 1 });
  for (const index of [99, 12]) m.at(index);
  cacheOf(m).current.release = function (end) {
    delete this.release;
    this.release(end);
    throw new RangeError("Maximum call stack size exceeded");
  };
  assertThrows(() => m.at(41), RangeError, "call stack");
  assertEquals([m.at(13), m.at(41)], [13, 41]);
});

test("a predicate may read far from the value that it is given", () => {
  for (const options of KINDS) {
    const { m } = watched(options);
    const passes = (value, index) => {
      churn(m);
      assertEquals(value, index);
      return value >= 45;
    };
    assertEquals([m.indexOf(passes), m.bisect(passes)], [45, 45]);
  }
});

test("a replay that throws leaves no value of its own or of another stretch", () => {
  for (const type of [undefined, Int32Array]) {
    let failsAt;
    const { m } = watched({ type, checkpoint: 8, stretches: 1 }, (value) => {
      if (value === failsAt) throw new Error("boom");
      return value;
    });
    for (const index of [99, 19]) m.at(index);
    failsAt = 44;
    assertThrows(() => m.at(41), Error, "boom");
    assertEquals([m.recall(19), m.recall(41)], [undefined, undefined]);
    failsAt = undefined;
    assertEquals(m.gather([41, 19, 42, 98]).join(), "41,19,42,98");
  }
});

test("a misfit overwrites nothing that the rule reads after a retry", () => {
  for (const checkpoint of [undefined, 1, 2, 4, 8]) {
    for (const history of [1, 3, 4, 7, 8]) {
      const missed = new Set();
      const m = recurrence((n, self) => {
        if (n > history && !missed.has(n)) return missed.add(n), -1;
        return n < history ? n : self.at(n - history) + history;
      }, { type: Uint8Array, history, checkpoint });
      for (let n = history + 1; n < 40; n++) {
        assertThrows(() => m.at(99), RangeError, `-1 at index ${n}`);
        assert(m.retry());
      }
      assertEquals(m.at(39), 39);
    }
  }
});

test("a stretch of any length, in a ring or in chunks, is whole", () => {
  for (const type of [undefined, Float64Array]) {
    for (const checkpoint of [4 * CHUNK, 4 * CHUNK + 1]) {
      const { m, costOf } = watched({
        type,
        checkpoint,
        stretches: 1,
        history: 3,
      });
      const places = [3, 1, 2, 0].map((i) => i * checkpoint + 5);
      for (const i of places) {
        assertEquals([m.at(i), m.at(i + 99)], [i, i + 99]);
      }
      assertEquals(costOf(() => m.at(checkpoint - 9)), 0);
    }
  }
});

test("an array that serves another stretch keeps no old object", async () => {
  const refs = [];
  const m = recurrence((n) => {
    if (n >= 2000) return n;
    const value = {};
    refs.push(new WeakRef(value));
    return value;
  }, { history: 1, checkpoint: 100, stretches: 1 });
  m.has(1004);
  assertEquals(await survivors(refs), 10 + 5);
  m.has(2999);
  for (const index of [150, 2150]) m.at(index);
  assertEquals(await survivors(refs), 20);
});

test("after an overflow at any depth, every value is still right", () => {
  const reads = [
    (m) => m.has(150), // The newest was read, and takes the place of another.
    (m) => m.at(104),
    (m) => m.at(21),
    (m) => m.gather([11, 31, 51, 131]),
    (m) => m.at(23),
  ];
  for (const stretches of [1, 2]) {
    for (const [history, type] of [[1], [3, Int32Array], [20]]) {
      const make = () => {
        const { m } = watched({ history, type, stretches, checkpoint: 8 });
        for (const index of [70, 99, 41, 82, 99]) m.at(index);
        return m;
      };
      for (const read of reads) {
        const right = read(make());
        const trials = tryEachDepth(make, read, 150);
        assert(
          trials[0].error && !trials.at(-1).error,
          "The depths miss the limit",
        );
        for (const { sequence: m, value, error } of trials) {
          if (!error) assertEquals(value, right);
          for (const i of [97, 2, 97, 42, 81, 101, 60, 170, 99, 20, 97]) {
            assertEquals([m.recall(i) ?? i, m.at(i)], [i, i]);
          }
          assertEquals([...m.slice(0, 200)], range(0, 200));
        }
      }
    }
  }
});

test("a long slice is right across stretches, in a ring or in chunks", () => {
  for (const type of [undefined, Int32Array]) {
    for (const checkpoint of [1000, 4 * CHUNK + 1]) {
      const { m } = watched({ type, checkpoint, history: 40, stretches: 1 });
      m.has(4 * checkpoint);
      // It starts among the saved values of a stretch that is gone.
      const [start, end] = [checkpoint - 30, 3 * checkpoint + 17];
      assertSame(m.slice(start, end), range(start, end));
    }
  }
});
