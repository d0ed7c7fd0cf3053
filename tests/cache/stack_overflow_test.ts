// A stack overflow can strike at any call. So each read is tried with no free
// stack, and then with more and more. Wherever it fails, the sequence must
// still give the right values afterwards.

import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  AsyncReiterator,
  EvictedError,
  memo,
  multiNth,
  multiNthAsync,
  Reiterator,
  simulation,
} from "../../mod.ts";
import { AsyncCache } from "../../src/cache/async_cache.ts";
import { Cache } from "../../src/cache/cache.ts";
import { RollingCache } from "../../src/cache/rolling_cache.ts";
import { SyncCache } from "../../src/cache/sync_cache.ts";
import { CheckpointCache } from "../../src/checkpoint/checkpoint_cache.ts";
import { Store } from "../../src/storage/store.ts";
import { tryEachDepth } from "../consumer/overflow.js";
import {
  counted,
  failing,
  naturals,
  range,
  settled,
  test,
  thrownBy,
} from "../helpers.ts";
import { count } from "../simulation/helpers.ts";

/** Reads one new sequence at each depth, on the way back from an overflow. */
async function nearTheLimit(make, read, depths = 100) {
  await read(make());
  const trials = tryEachDepth(make, read, depths);
  await Promise.all(trials.map(async (trial) => {
    try {
      trial.value = await trial.value;
    } catch (error) {
      trial.error = error;
    }
    if (trial.error && !isOverflow(trial.error)) throw trial.error;
  }));
  assert(trials[0].error && !trials.at(-1).error, "The depths miss the limit");
  return trials;
}

const isOverflow = (error) => /call stack|Stack overflow/.test(error.message);

/** The read must end, with the right values or with the overflow itself. */
async function assertTrue(sequence, start) {
  const stalled = settled().then(() => "stalled");
  try {
    const values = await Promise.race([sequence.slice(start, 300), stalled]);
    assertEquals([...values], range(start, 300));
  } catch (error) {
    if (!isOverflow(error)) throw error;
  } finally {
    await stalled;
  }
}

const OPTIONS = [{}, { history: 2 }, { type: Int32Array, prefix: [] }];
const READS = [
  (r) => r.next(),
  (r) => r.at(20),
  (r) => r.slice(0, 280),
  (r) => r.indexOf(20),
];

for (const Class of [Reiterator, AsyncReiterator]) {
  test(`${Class.name}: an overflow in a read leaves a true state`, async () => {
    for (const options of OPTIONS) {
      for (const read of READS) {
        const make = () => new Class(naturals(), options);
        const trials = await nearTheLimit(make, read);
        await Promise.all(trials.map(async ({ sequence, value }) => {
          await assertTrue(sequence, sequence.oldest);
          assertEquals(sequence.index, value?.done === false ? 1 : 0);
        }));
      }
    }
  });
}

test("a mark whose close overflowed can be closed again", async () => {
  const make = () => {
    const r = new Reiterator(naturals(), { history: 0 });
    return [r, ...[1, 2, 3].map((index) => (r.index = index, r.mark()))];
  };
  for (const { sequence } of await nearTheLimit(make, ([, a]) => a.close())) {
    const [r, ...marks] = sequence;
    r.index = 9;
    assertEquals(marks.map((mark) => (mark.close(), r.oldest)), [2, 3, 9]);
  }
});

test("a retry that overflowed can be made again", async () => {
  for (const Class of [Reiterator, AsyncReiterator]) {
    const pool = range(0, 101).map(() => new Class(failing([0], "lost")));
    await Promise.all(pool.map((r) => thrownBy(() => r.at(1))));
    const retry = (r) => r.retry((index) => range(index, 9));
    for (const trial of await nearTheLimit(() => pool.pop(), retry)) {
      assertEquals(retry(trial.sequence), !!trial.error);
      assertEquals(await trial.sequence.read(99), range(0, 9));
    }
  }
});

test("a retry closes a source that an overflow left open", () => {
  const source = counted([-1]);
  const r = new Reiterator(source, { type: Uint8Array });
  // Once the engine has inlined the closing, no depth overflows just there.
  SyncCache.prototype.withoutRetry = overflow;
  try {
    assertThrows(() => r.at(0), RangeError, "call stack");
  } finally {
    delete SyncCache.prototype.withoutRetry;
  }
  assertEquals([source.returns, r.retry(() => []), source.returns], [
    0,
    true,
    1,
  ]);
});

test("a recurrence goes on after an overflow at any depth", async () => {
  for (const options of [{}, { type: Int32Array }]) {
    for (const read of READS.slice(1)) {
      const make = () => memo((n) => n, options);
      for (const { sequence } of await nearTheLimit(make, read)) {
        assertEquals([...sequence.slice(0, 300)], range(0, 300));
      }
    }
  }
});

const REPLAYING_READS = [
  (m) => m.at(21),
  (m) => m.at(150),
  (m) => m.slice(10, 120),
  (m) => m.gather([130, 5, 60]),
  (m) => m.bisect(33),
  (m) => m.indexOf(120, 33),
  (m) => m.indexOf(Array.isArray(m.slice(0, 0)) ? 118 : range(118, 130), 33),
  (m) => [...m.chunks(90, 110)],
  (m) => m.values().fork(40).next(),
  (m) => m.snapshot(),
  (m) => m.snapshot(45),
];

/** `make` gives the naturals, of which at least 100 are known. */
async function checkReplaying(make) {
  for (const read of REPLAYING_READS) {
    const right = read(make());
    for (const { sequence, value, error } of await nearTheLimit(make, read)) {
      if (!error) assertEquals(value, right);
      const known = range(0, sequence.evaluated);
      assert(known.length >= 100);
      assert(known.every((i) => (sequence.recall(i) ?? i) === i));
      assertEquals([...sequence.slice(0, 200)], range(0, 200));
    }
  }
}

test("a simulation goes on after an overflow, also once it is resumed", async () => {
  const fill = (block, state) => {
    for (let i = 0; i < block.length; i++) {
      block[i] = (state.inner ?? state).n++;
    }
  };
  for (
    const state of [{ n: 0 }, { inner: { n: 0 }, list: new Int8Array(20) }]
  ) {
    const options = { state, blockSize: 7, type: Int32Array };
    const make = () => {
      const m = simulation(fill, options);
      for (const index of [70, 80, 99]) m.at(index);
      return m;
    };
    await checkReplaying(make);
    const resume = make().snapshot();
    await checkReplaying(() => simulation(fill, { ...options, resume }));
  }
});

test("a simulation that overflowed after saving a state saves it only once", () => {
  const m = simulation(count, { state: { n: 0 }, blockSize: 10 });
  // This call is shallower than those before it, so no depth overflows just there.
  const { load } = Store.prototype;
  Store.prototype.load = overflow;
  try {
    assertThrows(() => m.at(15), RangeError, "call stack");
  } finally {
    Store.prototype.load = load;
  }
  assertEquals([m.evaluated, [...m.slice(0, 50)]], [10, range(0, 50)]);
});

test("with checkpoint, a first pass and a replay go on after an overflow", async () => {
  for (const [history, type] of [[1], [3, Int32Array], [20]]) {
    const make = () => {
      const options = { type, history, prefix: [0], checkpoint: 8 };
      const m = memo((n, f) => f.at(n - 1) + 1, options);
      for (const index of [70, 80, 99]) m.at(index);
      return m;
    };
    await checkReplaying(make);
  }
});

test("a recurrence goes on after a regular expression had no room to compile", async () => {
  let count = 0;
  const make = () => memo(() => new RegExp(`(a|b)*c|${count++}`).test("abc"));
  const trials = await nearTheLimit(make, (m) => m.at(0), 1000);
  assert(trials.some(({ error }) => error instanceof SyntaxError));
  assert(trials.every(({ sequence }) => sequence.at(0)));
});

test("a table that overflowed is right when read from the bottom up", () => {
  const rows = memo((n) =>
    memo((k) => k ? n && rows.at(n - 1).at(k - 1) + rows.at(n - 1).at(k) : 1)
  );
  assertThrows(() => rows.at(50_000).at(2), RangeError, "call stack");
  for (let n = 0; n <= 50_000; n++) rows.at(n).at(2);
  assertEquals(rows.at(5000).at(2), 12_497_500);
  assertEquals(rows.at(50_000).at(2), 1_249_975_000);
});

const overflow = () => overflow() + 1;

/** The naturals, whose rule runs `trip` the first time that it is asked for 5. */
function tripping(trip, options) {
  const calls = [];
  const sequence = memo((n, self) => {
    calls.push(n);
    if (calls.length === 6) trip(self);
    return n;
  }, options);
  return [sequence, calls];
}

test("each read that meets an overflow throws it, and the next retries", () => {
  const reads = [
    (m) => m.at(7),
    (m) => m.has(7),
    (m) => m.slice(0, 8),
    (m) => m.gather([7]),
    (m) => [...m.chunks(0, 8)],
    (m) => m.bisect(7),
    (m) => m.indexOf(7),
    (m) => m.bisect((n) => n >= 7),
    (m) => [...m],
  ];
  for (const read of reads) {
    const [m, calls] = tripping(overflow);
    assertThrows(() => read(m), RangeError, "call stack");
    assertEquals([m.evaluated, m.at(6)], [5, 6]);
    assertEquals(calls, [0, 1, 2, 3, 4, 5, 5, 6]);
  }
});

test("with history, a slice that overflowed goes on only from oldest", () => {
  const [m] = tripping(overflow, { history: 2 });
  assertThrows(() => m.slice(0, 8), RangeError, "call stack");
  assertThrows(() => m.slice(0, 8), EvictedError, "readable index is 3");
  assertEquals(m.slice(m.oldest, 8), range(3, 8));
});

test("an overflow does not undo a close", () => {
  const [inside] = tripping((self) => (self.close(), overflow()));
  const [after] = tripping(overflow);
  for (const m of [inside, after]) {
    assertThrows(() => m.at(5), RangeError, "call stack");
    if (m === after) m.close();
    assertThrows(() => m.at(5), Error, "closed");
  }
});

test("only an engine's words for an overflow are retried", () => {
  const named = (name, message) => Object.assign(new Error(message), { name });
  const { proxy: unreadable, revoke } = Proxy.revocable({}, {});
  revoke();
  for (
    const [thrown, isRetried] of [
      [new RangeError("Maximum call stack size exceeded."), true],
      [named("InternalError", "too much recursion"), true],
      [named("InternalError", "allocation size overflow"), false],
      [new Error("Maximum call stack size exceeded"), false],
      [new RangeError("Invalid array length"), false],
      [new SyntaxError("Invalid regular expression: /(/"), false],
      ["Maximum call stack size exceeded", false],
      [null, false],
      [unreadable, false],
    ]
  ) {
    const [m, calls] = tripping(() => {
      throw thrown;
    });
    const isThrown = () => {
      try {
        return !m.at(5);
      } catch (error) {
        return error === thrown;
      }
    };
    assertEquals([isThrown(), isThrown()], [true, !isRetried]);
    assertEquals(calls.length, isRetried ? 7 : 6);
  }
});

test("an iterator that overflowed is not resumed", () => {
  const source = counted(naturals().map((n) => n < 5 ? n : overflow()));
  const m = memo(source);
  const error = assertThrows(() => m.at(5), RangeError, "call stack");
  assertStrictEquals(assertThrows(() => m.at(5)), error);
  assertEquals(source.pulls, 6);
});

test("after an overflow, a pick goes on from its place or ends", async () => {
  for (const pick of [multiNth, multiNthAsync]) {
    const trials = await nearTheLimit(() => pick(naturals(), [3, 4]), READS[0]);
    for (const { sequence, error } of trials) {
      const stalled = settled().then(() => "stalled");
      const { value, done } = await Promise.race([sequence.next(), stalled]);
      assert(error ? done || value === 3 : value === 4);
      await stalled;
    }
  }
});

// Only Bun and Safari can show the fault itself: cache.ts explains it.
test("no class that must stay true through an overflow has a getter", () => {
  const caches = [Cache, SyncCache, RollingCache, AsyncCache];
  for (const { prototype } of [...caches, CheckpointCache, Store]) {
    const members = Object.entries(Object.getOwnPropertyDescriptors(prototype));
    assertEquals(members.filter(([, { get, set }]) => get || set), []);
  }
});

test("each Memo in a chain takes at most four frames of the stack", () => {
  /** How many frames lie under the rule of the first Memo in a chain. */
  function framesOf(length, options, ahead) {
    const start = options.prefix?.length ?? 0;
    let frames;
    let last = memo(() => frames ??= new Error().stack.split("\n").length);
    for (let i = 0; i < length; i++) {
      const before = last;
      last = memo(() => before.at(start + ahead), options);
    }
    last.at(start + ahead);
    return frames;
  }
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = Infinity;
  try {
    for (const options of [...OPTIONS, { prefix: range(0, 100) }]) {
      for (const ahead of [0, 1, 63, 64, 500]) {
        const [short, long] = [1, 11].map((n) => framesOf(n, options, ahead));
        const each = (long - short) / 10;
        assert(
          each >= 2 && each <= 4,
          `${each} frames, reading ${ahead} ahead`,
        );
      }
    }
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
});
