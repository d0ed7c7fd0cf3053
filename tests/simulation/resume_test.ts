// Replays and resumes are checked, and a snapshot keeps whole blocks.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import * as library from "../../mod.ts";
import { resumeAll } from "../consumer/snapshots.js";
import { assertSame, range, test } from "../helpers.ts";
import { resealed, storedAs, throughJson } from "../snapshot/helpers.ts";
import { snapshotAt, watched } from "./helpers.ts";

const { recurrence, simulation } = library;

/** A Memo whose first block is gone, and whose `fill` from now on also does `change`. */
function changing(change, options) {
  let isChanged = false;
  const { m, calls } = watched(
    { state: { n: 0, inner: { list: [1] } }, blockSize: 100, ...options },
    (block, state) => void (isChanged && change(block, state)),
  );
  m.at(300);
  isChanged = true;
  return { m, calls };
}

const CHANGES = [
  [(_, s) => s.n++, "left 100 in state.n, and a different value, 101"],
  [
    (_, s) => s.inner.list[0] = 2,
    "left 1 in state.inner.list[0], and a different value, 2",
  ],
  [
    (_, s) => s.added = 1,
    "left undefined in state.added, and a different value, 1",
  ],
  [
    (_, s) => delete s.n,
    "left 100 in state.n, and a different value, undefined",
  ],
  [(b) => b[99] += 1e-13, "ended in different values"],
  [(b) => b[36] = NaN, "ended in different values"],
  [(b) => b.set([99, 98], 98), "ended in different values"],
];

test("a replay that leaves another state or other last values fails for good", () => {
  for (const [change, words] of CHANGES) {
    const { m, calls } = changing(change);
    const error = assertThrows(() => m.at(5), Error, `block at 0 ${words}`);
    expect(error.message).toMatch(
      /^Cannot read indexes 0 to 99 .*verify: false$/,
    );
    expect(error.message).not.toContain("snapshot");
    assertStrictEquals(assertThrows(() => m.at(99)), error);
    assertEquals([m.recall(5), m.at(399), calls.length], [undefined, 399, 5]);
    assertEquals(changing(change, { verify: false }).m.at(5), 5);
  }
});

test("the checksum of a block covers 64 values, of any type", () => {
  assertEquals(changing((block) => block[35] = -1).m.at(35), -1);
  for (
    const [type, first, second] of [[Float32Array, 0, -0], [
      BigInt64Array,
      1n,
      1n + 2n ** 62n,
    ]]
  ) {
    let value = first;
    const m = simulation((block) => block.fill(value), {
      state: {},
      blockSize: 2,
      type,
    });
    m.at(9);
    value = second;
    assertThrows(() => m.at(0), Error, "ended in different values");
  }
});

test("a NaN with other bits is no difference", () => {
  const { m } = watched({}, (block) => {
    new Uint32Array(block.buffer).fill(0xfff80001 + m.evaluated + bits++);
  });
  let bits = 0;
  assertSame([m.at(99), m.at(0)], [NaN, NaN]);
});

test("a replay does not change the saved states, even with verify off", () => {
  const { m } = changing((_, state) => state.n = -1, { verify: false });
  assertEquals([m.at(5), m.at(105), m.at(205), m.at(400)], [5, 105, 205, 400]);
});

test("a snapshot has the whole blocks before its end, and calls no fill", () => {
  const { m, calls } = watched({ size: 45 });
  m.has(99);
  const ends = [undefined, 0, 9, 10, 29, 45];
  assertEquals(ends.map((end) => m.snapshot(end).evaluated), [
    40,
    0,
    0,
    10,
    20,
    40,
  ]);
  assertThrows(() => m.snapshot(46), RangeError, "only 45 values are known");
  assertEquals(calls.length, 5);
});

test("the first read of a resumed Memo replays the last block, and no other", () => {
  const resume = throughJson(snapshotAt(40));
  const { m, calls } = watched({ resume, state: undefined });
  assertEquals([m.evaluated, m.recall(39), m.snapshot(), calls], [
    40,
    undefined,
    resume,
    [],
  ]);
  assertEquals([m.at(45), m.at(5), calls], [45, 5, [30, 40, 0]]);
  const unchecked = watched({ resume, verify: false });
  assertEquals([unchecked.m.at(45), unchecked.calls], [45, [40]]);
});

test("another fill is refused, but the snapshot can still be cut back", () => {
  const other = (block, _, start) => void (start >= 30 && block.fill(-1));
  const { m, calls } = watched({ resume: snapshotAt(40) }, other);
  for (const index of [45, 0, 39]) {
    const { message } = assertThrows(
      () => m.at(index),
      Error,
      "go on from this snapshot",
    );
    expect(message).toMatch(/another fill.*another engine.*verify: false$/);
  }
  assertEquals([m.evaluated, calls], [40, [30]]);
  const cut = watched({ resume: m.snapshot(35) }, other).m;
  assertSame(cut.slice(28, 32), [28, 29, -1, -1]);
});

test("input that changed further back is noticed when its block is replayed", () => {
  const other = (block, _, start) => void (start === 10 && block.fill(-1));
  const { m } = watched({ resume: snapshotAt(40) }, other);
  assertEquals([m.at(45), m.at(5)], [45, 5]);
  assertThrows(() => m.at(15), Error, "from other input");
});

test("a state beside a snapshot must be the first one, in each generation", () => {
  let resume = snapshotAt(0, { state: { n: 0, rate: 0.5 } });
  for (const end of [20, 50, 0]) {
    for (
      const [state, words] of [
        [{ n: 0, rate: 0.6 }, "with 0.5 as state.rate, and not 0.6"],
        [{ n: 0 }, "with 0.5 as state.rate, and not undefined"],
        [
          { n: 0, rate: 0.5, more: 1 },
          "with undefined as state.more, and not 1",
        ],
      ]
    ) {
      const { message } = assertThrows(
        () => watched({ resume, state }),
        TypeError,
        words,
      );
      expect(message).toMatch(
        /leave out state, or start again.*verify: false$/,
      );
      assertEquals(watched({ resume, state, verify: false }).m.at(7), 7);
    }
    for (const state of [null, { n: 0, rate: Math.random }]) {
      assertThrows(() => watched({ resume, state }), TypeError, "state");
    }
    resume = throughJson(
      snapshotAt(end, { resume, state: { rate: 0.5, n: 0 } }),
    );
  }
});

test("a snapshot is refused with other options, or by the other kind of Memo", () => {
  const resume = snapshotAt(40);
  const rule = [(n) => n, { history: 0, checkpoint: 10, type: Float64Array }];
  for (
    const [options, Class, words] of [
      [
        { blockSize: 20 },
        TypeError,
        "blockSize was 10 when it was taken, and is now 20",
      ],
      [{ type: Int32Array }, TypeError, 'type was "Float64Array"'],
      [{ size: 39 }, RangeError, "the snapshot has evaluated 40"],
      [{ limit: 23 }, RangeError, "needs room for 24 values"],
      [{ resume: JSON.stringify(resume) }, TypeError, "parse it"],
      [
        { resume: recurrence(...rule).snapshot() },
        TypeError,
        "give it to recurrence()",
      ],
      [{ resume: storedAs(1, "floats") }, TypeError, "give it to recurrence()"],
    ]
  ) assertThrows(() => watched({ resume, ...options }), Class, words);
  assertThrows(
    () => recurrence(rule[0], { ...rule[1], resume }),
    TypeError,
    "give it to simulation()",
  );
});

test("a changed digit or a lost field is refused", () => {
  const snapshot = snapshotAt(30);
  const text = JSON.stringify(snapshot);
  for (const { index, 0: digit } of text.matchAll(/\d/g)) {
    const changed = text.slice(0, index) + (digit % 9 + 1) +
      text.slice(index + 1);
    assertThrows(
      () => watched({ resume: JSON.parse(changed) }),
      Error,
      "snapshot",
    );
  }
  for (const name of Object.keys(snapshot)) {
    assertThrows(() => watched({ resume: { ...snapshot, [name]: undefined } }));
  }
});

test("lists that do not fit are refused, even with the right checksum", () => {
  const snapshot = throughJson(snapshotAt(30));
  for (
    const fields of [
      { states: snapshot.states.slice(1) },
      { sums: snapshot.sums.slice(1) },
      { evaluated: 35 },
    ]
  ) {
    const resume = resealed({ ...snapshot, ...fields });
    assertThrows(() => watched({ resume }), RangeError, "which is damaged");
  }
});

test("finite input that has grown goes on from its last whole block", () => {
  const input = range(0, 25);
  const sums = (resume) =>
    simulation((block, state, start) => {
      block.forEach((_, i) => block[i] = state.sum += input[start + i]);
    }, { state: { sum: 0 }, blockSize: 10, size: input.length, resume });
  const first = sums();
  assertEquals(first.at(24), 300);
  input.push(...range(25, 33));
  assertSame([...sums(first.snapshot())], input.map((n) => n * (n + 1) / 2));
});

test("snapshots come from a real worker", async () => {
  const url = (path) => JSON.stringify(new URL(path, import.meta.url));
  const code = `import { parentPort } from "node:worker_threads";
    import * as library from ${url("../../mod.ts")};
    import { takeAll } from ${url("../consumer/snapshots.js")};
    parentPort.postMessage(takeAll(library));`;
  const worker = new Worker(
    new URL(`data:text/javascript,${encodeURIComponent(code)}`),
  );
  const [snapshots] = await once(worker, "message");
  await worker.terminate();
  assertEquals(resumeAll(library, snapshots), "resumed");
});
