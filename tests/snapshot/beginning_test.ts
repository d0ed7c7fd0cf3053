// A `prefix` or `oldest` beside `resume` must be the one that the sequence began with.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { memo } from "../../mod.ts";
import { lastSurvivors, range, test } from "../helpers.ts";
import { CARRIERS, KINDS, throughJson } from "./helpers.ts";

const double = (n, self) => 2 * self.at(n - 1);
const step = (n, self) => ({ x: self.at(n - 1).x + 1 });

function savedAt(count, rule, options, carry = throughJson) {
  const m = memo(rule, options);
  m.has(count - 1);
  return carry(m.snapshot());
}

function assertRefused(rule, options, words) {
  const { message } = assertThrows(() => memo(rule, options), TypeError, words);
  assert(
    /leave out \w+, or start again.*verify: false$/.test(message),
    message,
  );
  memo(rule, { ...options, verify: false });
}

test("another prefix is refused, in each generation, and the same one is ignored", () => {
  for (const kind of KINDS) {
    const options = { ...kind, prefix: [1] };
    let resume = null;
    for (const count of [1, 5, 25, 40]) {
      const given = count === 25 ? kind : options;
      resume = savedAt(count, double, { ...given, resume });
      const other = (prefix) => ({ ...kind, prefix, resume });
      assertRefused(double, other([2]), "with 1 as prefix[0], and not 2");
      assertRefused(double, other([1, 2]), "of length 1, and not 2");
      assertRefused(double, other([]), "of length 1, and not 0");
      assertEquals(memo(double, { ...options, resume }).at(45), 2 ** 45);
    }
    assertThrows(
      () => memo(double, { ...kind, prefix: 1, resume }),
      TypeError,
      "as prefix",
    );
  }
});

test("a sequence that began with no prefix cannot be given one", () => {
  for (const kind of KINDS) {
    const resume = savedAt(5, (n) => n, kind);
    assertRefused(Number, { ...kind, prefix: [0], resume }, "of length 0");
    assertEquals(memo(Number, { ...kind, prefix: [], resume }).at(9), 9);
  }
});

test("a prefix is compared after any cut by size", () => {
  for (const kind of KINDS) {
    const options = { ...kind, prefix: [1, 10] };
    const cut = savedAt(1, double, { ...options, size: 1 });
    assertRefused(double, { ...options, size: 4, resume: cut }, "of length 1");
    for (const resume of [cut, memo(double, options).snapshot(1)]) {
      assertEquals([...memo(double, { ...options, size: 1, resume })], [1]);
    }
  }
});

test("a snapshot that ends inside the prefix still knows all of it", () => {
  for (const kind of [KINDS[0], { history: 9 }, KINDS[2]]) {
    for (const type of [undefined, Int32Array]) {
      const options = { ...kind, type, prefix: [1, 10, 100, 1000] };
      let resume = memo(double, options).snapshot(3);
      resume = memo(double, { ...options, resume }).snapshot(1);
      resume = savedAt(30, double, { ...options, resume });
      assertEquals(memo(double, { ...options, resume }).at(29), 2 ** 29);
      for (const i of range(0, 4)) {
        const prefix = options.prefix.with(i, 7);
        assertRefused(double, { ...options, prefix, resume }, `prefix[${i}]`);
      }
    }
  }
});

test("with history alone, only the last values of a long prefix are kept", () => {
  const options = { history: 2, prefix: range(0, 1000) };
  const resume = savedAt(2000, (n) => n, options);
  assert(JSON.stringify(resume).length < 300);
  const prefix = options.prefix.with(998, 0);
  assertRefused(Number, { ...options, prefix, resume }, "prefix[998]");
  assertEquals(memo(Number, { ...options, resume }).at(2000), 2000);
});

test("another oldest is refused, and none need be given", () => {
  for (const kind of KINDS.slice(1)) {
    const options = { ...kind, prefix: [1], oldest: 50 };
    const resume = savedAt(70, double, options);
    for (const oldest of [0, 51, 68]) {
      const words = `at index 50, and not at ${oldest}`;
      assertRefused(double, { ...kind, oldest, resume }, words);
    }
    for (const oldest of [50, undefined]) {
      assertEquals(
        memo(double, { ...options, oldest, resume }).at(70),
        2 ** 20,
      );
    }
  }
});

test("a prefix is compared as its type stores it", () => {
  for (const kind of KINDS) {
    for (const [type, value] of [[Float32Array, 0.1], [Int8Array, -0]]) {
      const options = { ...kind, type, prefix: [value] };
      const resume = savedAt(20, double, options);
      assertEquals(memo(double, { ...options, resume }).evaluated, 20);
      assertRefused(double, { ...options, prefix: [1], resume }, "prefix[0]");
    }
  }
});

test("the objects of a prefix are compared by content, to their last part", () => {
  const seed = (last) => ({
    x: 0,
    grid: new Float64Array(5000).with(-1, last),
  });
  for (const kind of KINDS) {
    for (const carry of Object.values(CARRIERS)) {
      const resume = savedAt(25, step, { ...kind, prefix: [seed(1)] }, carry);
      const given = (value) => ({ ...kind, prefix: [value], resume });
      assertEquals(memo(step, given(seed(1))).at(30).x, 30);
      assertRefused(
        step,
        given(seed(2)),
        "1 as prefix[0].grid[4999], and not 2",
      );
    }
  }
});

test("a rule with history alone may change its prefix in place", () => {
  const rule = (n, self) => {
    const state = self.at(n - 1);
    state.seen.add(++state.x);
    state.grid[0]++;
    return state;
  };
  for (const size of [3, 5000]) {
    const given = (x, resume) => ({
      history: 1,
      prefix: [{ x, seen: new Set(), grid: new Int32Array(size) }],
      resume,
    });
    const resume = savedAt(20, rule, given(0, savedAt(10, rule, given(0))));
    assertEquals(memo(rule, given(0, resume)).at(30).seen.size, 30);
    if (size === 3) assertRefused(rule, given(5, resume), "0 as prefix[0].x");
  }
});

test("what only the prefix had need not survive a serialiser", () => {
  class Start {
    x = 0;
    hooks = new Set([() => {}, () => {}]);
  }
  for (const carry of Object.values(CARRIERS)) {
    for (const make of [() => new Start(), () => () => {}, Symbol]) {
      const options = () => ({ history: 1, prefix: [make()] });
      const resume = savedAt(5, (n) => n, options(), carry);
      assertEquals(memo((n) => n, { ...options(), resume }).at(9), 9);
    }
  }
});

test("a field that a reader gave to the prefix is no difference", () => {
  for (const kind of KINDS) {
    const options = () => ({ ...kind, prefix: [{ x: 0 }] });
    const old = memo(step, options());
    old.at(0).label = "first";
    old.at(25);
    const resume = throughJson(old.snapshot());
    assertEquals(memo(step, { ...options(), resume }).at(30).x, 30);
  }
});

test("a later change to the array of a prefix is not taken for the beginning", () => {
  for (const kind of KINDS) {
    const prefix = [1];
    const old = memo(double, { ...kind, prefix });
    prefix[0] = 2;
    const resume = old.snapshot();
    assertRefused(double, { ...kind, prefix, resume }, "with 1 as prefix[0]");
  }
});

test("one set of options serves again, after a rule or a reader has changed its objects", () => {
  const collecting = (n, self) => ({ x: n, seen: self.at(n - 1).seen.add(n) });
  for (const kind of KINDS) {
    for (const carry of Object.values(CARRIERS)) {
      const rule = kind.checkpoint ? step : collecting;
      const options = { ...kind, prefix: [{ x: 0, seen: new Set() }] };
      let m = memo(rule, options);
      m.at(0).label = "first";
      for (const n of [15, 25]) {
        assertEquals(m.at(n).x, n);
        m = memo(rule, { ...options, resume: carry(m.snapshot()) });
      }
    }
  }
});

test("a seed that is changed in place after the snapshot is refused, where it was kept", () => {
  for (const kind of [KINDS[0], KINDS[2]]) {
    const options = { ...kind, prefix: [{ x: 0 }] };
    const resume = savedAt(25, step, options);
    options.prefix[0].x = 5;
    assertRefused(step, { ...options, resume }, "0 as prefix[0].x, and not 5");
  }
});

test("with history, the prefix keeps no later value that it was linked to", async () => {
  const refs = [];
  const linking = (n, self) => {
    refs.push(new WeakRef(self.at(n - 1).next = { n }));
    return self.at(n - 1).next;
  };
  const m = (() => memo(linking, { history: 1, prefix: [{ n: 0 }] }))();
  m.at(1000);
  assert(await lastSurvivors(refs) <= 16);
  assertEquals(m.snapshot().objects.length, 2);
});
