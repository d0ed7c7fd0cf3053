// How often the rule is called, and what stays in memory.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { spy } from "@std/testing/mock";
import fc from "fast-check";
import { multiNth, nth, recurrence } from "../../mod.ts";
import { cacheOf } from "../../src/memo/memo.ts";
import { CHUNK, range, survivors, test } from "../helpers.ts";
import { inMemory, watched } from "./helpers.ts";

test("the first pass calls the rule once for each index, and no further", () => {
  const { m, calls } = watched();
  assertEquals([m.at(54), m.evaluated, m.oldest], [54, 55, 0]);
  assertEquals(calls, range(1, 55));
  assertEquals(inMemory(m), [0, ...range(50, 55)]);
});

test("a read in a stretch that is gone computes that stretch, once", () => {
  const { m, calls } = watched();
  m.at(99);
  calls.length = 0;
  assertEquals([m.has(33), m.recall(33), m.at(0), calls], [
    true,
    undefined,
    0,
    [],
  ]);
  assertEquals([m.at(33), m.at(39), m.at(30), m.recall(31)], [33, 39, 30, 31]);
  assertEquals([m.at(4), m.evaluated], [4, 100]);
  assertEquals(calls, [...range(30, 40), ...range(1, 10)]);
});

test("a saved value needs no replay, and displaces no stretch", () => {
  for (const [history, saved] of [[0, 1], [1, 1], [3, 3], [10, 10], [30, 10]]) {
    const calls = [];
    const m = recurrence((n) => (calls.push(n), n), {
      prefix: [0, 1],
      history,
      checkpoint: 10,
    });
    m.at(99);
    const before = inMemory(m);
    calls.length = 0;
    for (const end of [10, 20, 90]) {
      const last = range(end - saved, end);
      assertEquals(last.map((i) => m.at(i)), last);
      assertEquals([m.slice(end - saved, end), m.gather(last)], [last, last]);
      assertEquals(m.values().fork(end - 1).next().value, end - 1);
    }
    assertEquals([calls, inMemory(m)], [[], before]);
    m.at(49 - saved);
    assertEquals(calls, saved < 10 ? range(40, 50) : []);
  }
});

test("a chain that reads its neighbours takes quadratic time, in any order", () => {
  for (const offsets of [[1, 0, -1], [-1, 0, 1], [0, 1, -1]]) {
    let calls = 0;
    let row = recurrence((n) => n);
    for (let i = 0; i < 40; i++) {
      const above = row;
      row = recurrence((n) => {
        assert(++calls < 2e6);
        return Math.max(...offsets.map((k) => above.at(Math.max(n + k, 0))));
      }, { history: 0, checkpoint: 100 });
    }
    row.has(9000);
    calls = 0;
    assertEquals(row.at(4050), 4090);
    assert(calls <= 100 * 40 * 41 / 2, `${calls} calls`);
  }
});

test("the newest stretch and the four read last are kept", () => {
  const { m, costOf } = watched();
  m.at(995);
  for (const index of [100, 200, 300, 400, 995, 100, 0]) m.at(index);
  // Neither of these counts as a read.
  m.recall(200);
  m.has(200);
  assertEquals(costOf(() => m.at(500)), 10);
  const starts = inMemory(m).filter((i) => i % 10 === 0);
  assertEquals(starts, [0, 100, 300, 400, 500, 990]);
});

test("the prefix takes no stretch's place", () => {
  const { m, costOf } = watched();
  m.at(0);
  m.has(999);
  for (const index of [100, 200, 300, 0, 400]) m.at(index);
  assertEquals(costOf(() => m.gather([100, 200, 300, 400])), 0);
});

test("a long first pass displaces no reader's stretch", () => {
  const { m, costOf } = watched();
  const places = [105, 205, 305, 405];
  for (const index of places) m.at(index);
  m.at(5000);
  assertEquals(costOf(() => m.gather(places)), 0);
});

test("readers far apart do not evict each other", () => {
  const { m, costOf } = watched({ checkpoint: 100 });
  m.at(9999);
  const readers = [100, 2000, 4000, 6000].map((i) => m.values().fork(i));
  const cost = costOf(() => {
    for (let step = 0; step < 1000; step++) {
      for (const reader of readers) {
        assertEquals(reader.index, reader.next().value);
      }
    }
  });
  assertEquals(cost, 4000);
});

test("as many readers as stretches do not evict each other", () => {
  for (const stretches of [1, 2, 5, 300]) {
    const costFor = (count) => {
      const { m, costOf } = watched({ stretches });
      m.has(20 * count + 20);
      return costOf(() => {
        for (const step of range(0, 9)) {
          for (const reader of range(1, count + 1)) {
            assertEquals(m.at(20 * reader + step), 20 * reader + step);
          }
        }
      });
    };
    assertEquals(costFor(stretches), 10 * stretches);
    assertEquals(costFor(stretches + 1), 90 * (stretches + 1));
  }
});

test("the stretches in memory are the newest and those read last", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.array(fc.tuple(fc.integer({ min: 1, max: 12 }), fc.boolean()), {
        maxLength: 40,
        size: "max",
      }),
      (stretches, steps) => {
        const { m } = watched({ stretches });
        let [newest, kept] = [0, []];
        let order = []; // The stretch that was read last comes first.
        for (const [stretch, isRead] of steps) {
          const index = 10 * stretch + 3;
          assertEquals(isRead ? m.at(index) : m.has(index), !isRead || index);
          const keep = (more) => {
            const wanted = order.filter((s) => s === more || kept.includes(s));
            kept = wanted.slice(0, stretches);
          };
          if (stretch > newest) keep(newest), newest = stretch;
          if (isRead) order = [...new Set([stretch, ...order])];
          if (isRead && stretch < newest) keep(stretch);
          assertEquals(
            inMemory(m).filter((i) => i % 10 === 3).map((i) => (i - 3) / 10),
            [...kept, newest].sort((a, b) => a - b),
          );
        }
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test("a walk over n values costs about n calls, whichever way it goes", () => {
  const all = range(0, 1000);
  const walks = [
    (m) => all.map((i) => m.at(i)),
    (m) => all.toReversed().map((i) => m.at(i)).reverse(),
    (m) => m.values().take(1000).toArray(),
    (m) => m.values().read(1000),
    (m) => m.slice(0, 1000),
    (m) => [...m.chunks(0, 1000)].flat(),
    (m) => [...multiNth(m, all)],
    (m) => [...multiNth(m, all.toReversed(), { order: "any" })].reverse(),
  ];
  for (const [i, walk] of walks.entries()) {
    const { m, costOf } = watched();
    const cost = () => costOf(() => assertEquals(walk(m), all));
    // Only the walk backwards must make the first pass before it starts.
    assertEquals(cost(), i === 1 ? 999 + 989 : 999);
    m.at(5000);
    assert(cost() <= 999);
  }
});

test("a pick computes only the stretches that it picks from", () => {
  const { m, costOf } = watched();
  m.at(999);
  assertEquals(costOf(() => nth(m, 555)), 10);
  assertEquals(costOf(() => [...multiNth(m.values(), [22, 777])]), 20);
});

test("gather computes each stretch once, in any order of indexes", () => {
  const indexes = range(0, 3000).map((i) => i * 373 % 1000);
  const { m, calls } = watched();
  for (const _ of ["in the first pass", "in replays"]) {
    calls.length = 0;
    assertEquals(m.gather(indexes), indexes);
    assertEquals(calls.length, new Set(calls).size);
  }
});

test("bisect computes O(log n) stretches", () => {
  const { m, costOf } = watched();
  assertEquals(costOf(() => assertEquals(m.bisect(40_959), 40_959)), 40_959);
  for (let answer = 1; answer < 40_000; answer += 997) {
    for (const target of [answer, (value) => value >= answer]) {
      const cost = costOf(() => assertEquals(m.bisect(target), answer));
      assert(cost <= 14 * 10, `${cost} calls for 2^12 stretches`);
    }
  }
});

test("a read that is known to fail replays nothing", () => {
  const { m, costOf } = watched();
  m.at(99);
  m.close();
  for (const read of [() => m.slice(0, 200), () => m.gather([5, 199])]) {
    assertEquals(costOf(() => assertThrows(read, Error, "index 199")), 0);
  }
});

test("a slice of very many stretches is whole", () => {
  const { m } = watched({ checkpoint: 2 });
  assertEquals(m.slice(0, 300_000), range(0, 300_000));
});

test("a stretch may be longer than a chunk", () => {
  const { m, costOf } = watched({ checkpoint: 3 * CHUNK + 1 });
  m.at(7 * CHUNK);
  const cost = costOf(() => {
    const pieces = [...m.chunks(3 * CHUNK + 1, 7 * CHUNK)];
    assert(pieces.every(({ length }) => length <= CHUNK));
    assertEquals(pieces.flat(), range(3 * CHUNK + 1, 7 * CHUNK));
  });
  assertEquals(cost, 3 * CHUNK + 1);
});

/** Endless objects, with `refs` noting each one that the rule makes. */
function objects(options) {
  const refs = [];
  const m = recurrence((n) => {
    const value = { n };
    refs.push(new WeakRef(value));
    return value;
  }, { history: 1, checkpoint: 100, ...options });
  return { m, refs };
}

test("the objects of a dropped stretch are collected", async () => {
  const { m, refs } = objects();
  m.at(9999);
  assertEquals(await survivors(refs), 99 + 100);
  for (let index = 0; index < 9000; index += 250) m.at(index);
  assertEquals(await survivors(refs), 99 + 5 * 100);
  assertEquals(m.at(5), { n: 5 });
});

test("limit bounds all that is in memory, by keeping fewer stretches", async () => {
  for (const [limit, stretches] of [[299, 2], [398, 2], [399, 3], [598, 4]]) {
    const { m, refs } = objects({ limit });
    m.at(9999);
    for (let index = 0; index < 9000; index += 250) m.at(index);
    assertEquals(await survivors(refs), 99 + stretches * 100);
    assertEquals(m.at(5), { n: 5 });
  }
});

test("limit bounds all that is in memory, whatever stretches says", async () => {
  for (const [limit, kept] of [[399, 2], [1000, 8], [Infinity, 20]]) {
    const { m, refs } = objects({ limit, stretches: 20 });
    m.at(9999);
    for (let index = 0; index < 9000; index += 250) m.at(index);
    assertEquals(await survivors(refs), 99 + (kept + 1) * 100);
    assertEquals(m.at(5), { n: 5 });
  }
});

test("stretches give way as the saved values grow", async () => {
  const { m, refs } = objects({ limit: 550 });
  for (const index of [100, 200, 300, 400, 999]) m.at(index);
  assertEquals(await survivors(refs), 5 + 5 * 100);
  m.has(9999);
  assertEquals(await survivors(refs), 96 + 4 * 100);
  assertEquals(m.at(5), { n: 5 });
});

test("the reads of one stretch look for it only once", () => {
  for (const type of [undefined, Int32Array]) {
    const { m } = watched({ type });
    m.has(99);
    const fetch = cacheOf(m).fetch = spy(cacheOf(m).fetch);
    assertEquals(range(30, 40).map((i) => m.at(i)), range(30, 40));
    assertEquals(fetch.calls.length, 1);
  }
});

test("the first pass stops where a replay would have no room", () => {
  const { m } = watched({ limit: 30 });
  const words = "index 500: limit is 30 values held at once, and checkpoint";
  assertThrows(() => m.at(500), RangeError, words);
  // The prefix, 11 saved values, 9 more for a replay, and 9 of the newest.
  assertEquals(m.evaluated, 119);
  assertThrows(() => m.at(119), RangeError, "limit is 30");
  for (const index of range(0, 119).reverse()) assertEquals(m.at(index), index);
});

test("a slice of more than limit values is refused, and loses nothing", () => {
  const { m } = watched({ limit: 100 });
  m.at(500);
  for (
    const read of [() => m.slice(), () => m.slice(1, 102), () => m.consume()]
  ) {
    assertThrows(read, RangeError, "in pieces with chunks()");
  }
  assertEquals(m.slice(1, 101), range(1, 101));
  m.close();
  assertThrows(() => m.at(501), Error, "closed");
});
