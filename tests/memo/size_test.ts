// The `size` option. tests/model/size_test.ts compares every read with an array's.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import { AsyncReiterator, memo, recurrence, Reiterator } from "../../mod.ts";
import { range, test } from "../helpers.ts";

const KINDS = [
  {},
  { type: Int32Array },
  { history: 2 },
  { history: 2, type: Int32Array },
  { history: 2, checkpoint: 4 },
];
const sum = (n, self) => self.at(n - 1) + self.at(n - 2);

test("size is a count, and only for a rule", () => {
  for (const size of [-1, 1.5, NaN]) {
    assertThrows(() => memo(sum, { size }), RangeError, "as size");
  }
  for (const size of ["5", 5n, null]) {
    assertThrows(() => memo(sum, { size }), TypeError, "as size");
  }
  assertThrows(() => memo("abc", { size: 2 }), TypeError, "with an iterable");
  for (const Class of [Reiterator, AsyncReiterator]) {
    assertThrows(() => new Class("abc", { size: 2 }), TypeError, '"size"');
  }
  assertStrictEquals(memo(sum, { size: -0 }).size, 0);
  for (const options of KINDS) {
    assertStrictEquals(
      memo(sum, { ...options, size: Infinity }).size,
      undefined,
    );
  }
});

test("a table with two base cases works for any size", () => {
  for (const options of KINDS) {
    for (const size of range(0, 9)) {
      for (const prefix of [[0, 1], Uint8Array.of(0, 1)]) {
        const m = recurrence(sum, { ...options, prefix, size });
        assertEquals([m.size, m.exhausted], [size, false]);
        assertEquals([...m], [0, 1, 1, 2, 3, 5, 8, 13].slice(0, size));
        assertEquals([m.at(size), m.has(size), m.exhausted], [
          undefined,
          false,
          true,
        ]);
      }
    }
  }
});

test("size counts from 0, whatever oldest is", () => {
  const last = Number.MAX_SAFE_INTEGER;
  for (const checkpoint of [undefined, 2, 1000]) {
    for (const oldest of [100, last - 5]) {
      const make = (size) =>
        recurrence(sum, {
          history: 2,
          checkpoint,
          oldest,
          prefix: [1, 2],
          size,
        });
      assertThrows(() => make(oldest - 1), RangeError, "at least the oldest");
      for (const count of range(0, 6)) {
        const values = [1, 2, 3, 5, 8].slice(0, count);
        assertEquals(make(oldest + count).slice(oldest, Infinity), values);
        assertEquals(make(oldest + count).indexOf(4), -1);
      }
    }
  }
});

test("a size below checkpoint leaves room for all of history", () => {
  for (const history of range(1, 9)) {
    for (const size of range(history, 20)) {
      const prefix = range(0, history).map(String);
      const options = { prefix, history, size, checkpoint: 100 };
      assertEquals(
        memo((n, self) => self.at(n - history), options).slice(0, Infinity),
        range(0, size).map((n) => prefix[n % history]),
      );
    }
  }
});

test("a long run stops exactly at size", () => {
  for (const options of KINDS) {
    for (const size of [1023, 1024, 1025, 40_000]) {
      let calls = 0;
      const m = memo((n) => (calls++, n), { ...options, size });
      assertEquals([m.at(1e15), calls, m.at(size - 1)], [
        undefined,
        size,
        size - 1,
      ]);
    }
  }
});

test("an async rule ends at size too", async () => {
  for (const history of [undefined, 1]) {
    const m = memo(async (n) => await n, { size: 3, history });
    assertEquals([await Promise.all(m), m.at(3)], [[0, 1, 2], undefined]);
  }
});

test("only a rule with no size is told of that option", () => {
  for (const options of [{}, { history: 50 }, { history: 1, checkpoint: 4 }]) {
    const messageFor = (size) => {
      const m = memo((n) => n, { ...options, size, limit: 20 });
      return assertThrows(() => m.slice(0, Infinity), RangeError, "limit")
        .message;
    };
    expect(messageFor(undefined)).toContain("the size option");
    expect(messageFor(21)).not.toMatch(/size|never ends/);
  }
});
