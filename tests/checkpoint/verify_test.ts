// A replay or a resume gives the right value or an error.

import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { expect } from "@std/expect";
import { memo, nth, Reiterator } from "../../mod.ts";
import { tryEachDepth } from "../consumer/overflow.js";
import { range, test } from "../helpers.ts";
import { CARRIERS, throughJson } from "../snapshot/helpers.ts";
import { inMemory, watched } from "./helpers.ts";

const OPTIONS = { history: 1, checkpoint: 10 };
const states = (options) => ({ ...OPTIONS, prefix: [{ x: 0 }], ...options });
const stepBy = (dx) => (n, self) => ({ x: self.at(n - 1).x + dx });

function savedAt(count, rule, options, carry = throughJson) {
  const m = memo(rule, options);
  m.has(count - 1);
  return carry(m.snapshot());
}

function assertFails(read, words) {
  const error = assertThrows(read, Error, words);
  expect(error.message).toMatch(/verify: false$/);
  return error;
}

test("a running minimum from Infinity goes on through JSON", () => {
  const lowest = (n, self) => ({
    low: Math.min(self.at(n - 1).low, [9, 5, 7][n - 1]),
  });
  const resume = savedAt(1, lowest, { prefix: [{ low: Infinity }] });
  const lows = memo(lowest, { resume }).slice(1, 4).map(({ low }) => low);
  assertEquals(lows, [9, 5, 5]);
});

test("a state with a typed array and a bigint goes on through JSON", () => {
  const rule = (n, self) => {
    const { p, seed } = self.at(n - 1);
    return { p: Float64Array.from(p, (x) => x + 1), seed: seed * 3n };
  };
  const options = states({
    prefix: [{ p: Float64Array.of(0, 0.5), seed: 1n }],
  });
  const m = memo(rule, { ...options, resume: savedAt(25, rule, options) });
  for (const n of [30, 3]) {
    assertEquals(m.at(n), {
      p: Float64Array.of(n, n + 0.5),
      seed: 3n ** BigInt(n),
    });
  }
});

test("a replay whose objects differ names the place, and no resume", () => {
  const rule = (n) => ({ n, inner: [{ id: Math.random() }] });
  const m = memo(rule, OPTIONS);
  m.at(99);
  const { message } = assertFails(
    () => m.at(30),
    "at index 39 in .inner[0].id",
  );
  expect(message).not.toMatch(/snapshot|engine/);
  const unchecked = memo(rule, { ...OPTIONS, verify: false });
  assertEquals([unchecked.at(99).n, unchecked.at(30).n], [99, 30]);
});

test("verify is a boolean, for any rule and nothing else", async () => {
  for (const verify of [0, "false", null]) {
    assertThrows(() => memo(Number, { verify }), TypeError, "as verify");
  }
  assertEquals(await memo(async (n) => await n, { verify: false }).at(1), 1);
  for (const make of [memo, (...args) => new Reiterator(...args)]) {
    assertThrows(
      () => make("a", { verify: false }),
      TypeError,
      'option "verify"',
    );
  }
});

/** A rule that changes the state `back` before it, in its call for `when`. */
const changing = (when, back = 1) => (n, self) => {
  if (n === when) self.at(n - back).x++;
  return { x: n };
};

test("a rule that changes an earlier value in its first eight calls fails there", () => {
  for (const checkpoint of [1, 2, 3, 100, 200_000]) {
    for (const when of range(1, 9)) {
      const m = memo(changing(when), states({ checkpoint }));
      const words = `index ${when}: the rule changed the value at index ${
        when - 1
      } in .x`;
      const error = assertFails(() => m.at(150), words);
      expect(error.message).toContain("return a new object, or use simulation");
      assertStrictEquals(assertThrows(() => m.at(when)), error);
      assertEquals([m.evaluated, m.retry()], [when, true]);
      assertFails(() => m.at(when), words);
    }
  }
  const swapping = memo(changing(5, 2), states({ history: 2 }));
  assertFails(() => swapping.at(9), "the value at index 3");
});

test("a rule that returns one object again and again fails, with any history", () => {
  for (const history of [0, 1]) {
    const state = { x: 0 };
    const m = memo(() => (state.x++, state), { history, checkpoint: 100 });
    assertFails(() => m.at(150), "the rule changed the value at index 0");
  }
});

test("retries do not use up the calls that are watched", () => {
  const m = memo(changing(1), states());
  for (const _ of range(0, 20)) {
    assertFails(() => m.at(1), "the rule changed");
    m.retry();
  }
});

test("a rule may add a field, and without the check or checkpoint change one", () => {
  const linking = (n, self) => self.at(n - 1).next = { x: n };
  assertEquals(memo(linking, states()).at(99).x, 99);
  for (const options of [{ verify: false }, { checkpoint: undefined }]) {
    assertEquals(memo(changing(3), states(options)).at(99).x, 99);
  }
});

test("a reader may change a value between two calls", () => {
  const m = memo((n) => ({ n, isDrawn: false }), OPTIONS);
  for (const n of range(0, 8)) m.at(n).isDrawn = true;
  assertEquals(m.at(99).n, 99);
});

test("a rule that changes an earlier value fails in the replay of a resume too", () => {
  const resume = savedAt(25, stepBy(1), states());
  const m = memo(changing(10), states({ resume }));
  assertFails(() => m.at(25), "the rule changed the value at index 9");
  assertFails(() => m.at(9), "the rule changed");
});

const READS = [
  (m, i) => m.at(i),
  (m, i) => m.has(i),
  (m, i) => m.slice(i, i + 1),
  (m, i) => [...m.chunks(i, i + 1)],
  (m, i) => m.gather([i]),
  (m, i) => m.indexOf(() => true, i),
  (m, i) => m.bisect((_, index) => index >= i),
  (m, i) => m.values().fork(i).next(),
  (m, i) => m.values().peek(i),
  (m, i) => nth(m, i),
];

test("after a resume with another rule, every read past the prefix throws", () => {
  for (const carry of Object.values(CARRIERS)) {
    for (const count of [2, 9, 10, 11, 25, 30]) {
      const resume = savedAt(count, stepBy(1), states(), carry);
      for (const read of READS) {
        const m = memo(stepBy(100), states({ resume }));
        const error = assertFails(() => read(m, 1), "another rule");
        expect(error.message).toMatch(/other input.*another engine/);
        for (const i of [1, 9, count - 1, count, 99]) {
          assertStrictEquals(assertThrows(() => read(m, i)), error);
        }
        assertEquals([m.at(0).x, m.evaluated, inMemory(m)], [0, count, [0]]);
        assertEquals([m.retry(), throughJson(m.snapshot())], [
          false,
          throughJson(resume),
        ]);
      }
    }
  }
});

test("the first read replays the last whole stretch and the rest, once", () => {
  for (
    const [count, replayed] of [
      [1, []],
      [7, range(1, 7)],
      [10, range(1, 10)],
      [30, range(20, 30)],
      [35, range(20, 35)],
    ]
  ) {
    const old = watched().m;
    old.has(count - 1);
    const { m, calls } = watched({ resume: old.snapshot() });
    assertEquals([m.at(0), m.snapshot().evaluated, inMemory(m), calls.length], [
      0,
      count,
      [0],
      0,
    ]);
    assertEquals([m.at(count), m.at(count + 1)], [count, count + 1]);
    assertEquals(calls, [...replayed, count, count + 1]);
  }
});

test("a change in either replayed stretch is noticed at once, and an older one later", () => {
  const inputs = range(0, 99).fill(1);
  const rule = (n, self) => n && self.at(n - 1) + inputs[n];
  const resume = savedAt(45, rule, OPTIONS);
  for (const changed of range(1, 45)) {
    inputs[changed] = 1001;
    const m = memo(rule, { ...OPTIONS, resume });
    if (changed >= 30) assertFails(() => m.at(45), "other input");
    else {
      assertEquals(m.at(45), 45);
      assertFails(() => m.at(changed - changed % 10), "other input");
    }
    // A read that has failed at the end leaves the way back open.
    const old = changed >= 30 ? m : memo(rule, { ...OPTIONS, resume });
    const revised = memo(rule, { ...OPTIONS, resume: old.snapshot(changed) });
    const expected = range(0, 60).map((n) => n < changed ? n : n + 1000);
    assertEquals(revised.slice(0, 60), expected);
    inputs[changed] = 1;
  }
});

test("a snapshot that is cut inside the newest stretch is checked as far as it can be", () => {
  const options = { prefix: [0], history: 3, checkpoint: 10 };
  const resume = savedAt(28, (n) => n, options);
  const m = memo((n) => n + +(n === 25), { ...options, resume });
  assertEquals(m.snapshot(25).newest, [22, 23, 24]);
  assertFails(() => m.snapshot(26), "25 at index 25");
});

test("a stretch that was computed after the resume blames no snapshot", () => {
  let drift = 0;
  const resume = savedAt(20, (n) => n, OPTIONS);
  const m = memo((n) => n + drift, { ...OPTIONS, resume });
  m.at(99);
  drift = 1;
  expect(assertFails(() => m.at(20), "index 29").message).not.toContain(
    "engine",
  );
  assertFails(() => m.at(10), "engine");
});

test("a rule that throws in the check of a resume fails only that read", () => {
  let isDown = true;
  const resume = savedAt(25, (n) => n, OPTIONS);
  const m = memo((n) => isDown && n === 22 ? BigInt(0.5) : n, {
    ...OPTIONS,
    resume,
  });
  assertThrows(() => m.at(30), RangeError, "BigInt");
  assertEquals(inMemory(m), []);
  isDown = false;
  assertEquals(m.slice(0, 31), range(0, 31));
});

test("a resumed Memo gives the same objects as before, after the check too", () => {
  const old = memo(stepBy(1), states({ history: 2 }));
  const before = old.slice(0, 25);
  const m = memo(stepBy(1), states({ history: 2, resume: old.snapshot() }));
  for (const n of [0, 24, 23, 19, 18, 9, 8]) {
    assertStrictEquals(m.at(n), before[n]);
  }
  assertEquals(m.slice(), before);
});

test("with verify: false, another rule goes on from the saved values", () => {
  const { m: old } = watched({ history: 2 });
  old.at(26);
  const options = { history: 2, verify: false, resume: old.snapshot() };
  const { m, calls } = watched(options, (value) => value + 99);
  assertEquals([inMemory(m), m.at(27), calls], [[0, 25, 26], 126, [27]]);
  // A replay fills the gap in the newest stretch, and changes no later value.
  assertEquals(m.slice(23, 29), [419, 519, 25, 26, 126, 226]);
  assertEquals(calls, [27, ...range(20, 25), 28]);
});

test("a stretch that still has its gap is replayed whole once the rule has moved on", () => {
  const { m: old } = watched();
  old.at(26);
  const { m } = watched({ verify: false, resume: old.snapshot() });
  assertEquals([m.at(27), m.at(35), m.slice(20, 30)], [27, 35, range(20, 30)]);
});

test("an overflow in any check spoils no Memo, and lets no fault through", () => {
  const resume = savedAt(25, stepBy(1), states());
  const read = (m) => m.at(22).x;
  for (const options of [{}, { resume }, { resume, verify: false }]) {
    const make = () => memo(stepBy(1), states(options));
    read(make());
    const trials = tryEachDepth(make, read);
    assert(
      trials.some(({ error }) => error) && trials.some(({ value }) => value),
    );
    for (const { sequence } of trials) {
      assertEquals(sequence.slice(0, 40).map(({ x }) => x), range(0, 40));
    }
  }
  const other = () => memo(stepBy(100), states({ resume }));
  assertThrows(() => read(other()));
  for (const { sequence, value } of tryEachDepth(other, read)) {
    assertEquals(value, undefined);
    assertFails(() => read(sequence), "another rule");
  }
});

test("a snapshot of one object, at index 0, is checked", () => {
  const resume = savedAt(1, () => ({ x: 1 }), OPTIONS);
  const m = memo(() => ({ x: 2 }), { ...OPTIONS, resume });
  assertFails(() => m.at(0), "1 at index 0 in .x");
});

test("a replay looks once at each state, however many saved ones lead to it", () => {
  let looks = 0;
  const ownKeys = (state) => (looks++, Reflect.ownKeys(state));
  const m = memo(
    (n, self) => new Proxy({ before: n && self.at(n - 1) }, { ownKeys }),
    { history: 50, checkpoint: 100 },
  );
  m.at(999);
  looks = 0;
  m.at(300);
  assertEquals(looks, 2 * 100);
});
