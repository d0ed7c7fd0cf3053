import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { expect } from "@std/expect";
import { assertSpyCalls, spy } from "@std/testing/mock";
import {
  AsyncReiterator,
  EvictedError,
  increasing,
  memo,
  multiNth,
  multiNthAsync,
  nth,
  Reiterator,
} from "../../mod.ts";
import {
  assertSame,
  counted,
  DONE,
  failing,
  naturals,
  range,
  take,
  test,
  thrownBy,
} from "../helpers.ts";

/** Runs a test on multiNth and on multiNthAsync. */
function both(name, fn) {
  for (
    const [pick, Class, fails] of [[multiNth, Reiterator, assertThrows], [
      multiNthAsync,
      AsyncReiterator,
      assertRejects,
    ]]
  ) {
    const all = (...args) => Array.fromAsync(pick(...args));
    test(`${pick.name}: ${name}`, () => fn({ pick, all, Class, fails }));
  }
}

both("picks from arrays and from other sources alike", async ({ all }) => {
  const values = [10, 20, 30, 40, 50, 60, 70];
  for (
    const source of [
      values,
      Uint8Array.from(values),
      new Set(values),
      memo(values),
    ]
  ) {
    assertEquals(await all(source, [1, 2, 5]), [20, 30, 60]);
    assertEquals(await all(source, [0, 0, 6, 6, 7, 8]), [10, 10, 70, 70]);
    assertEquals(
      await all(source, Int32Array.of(5, 0, 5, 9, 1), { order: "any" }),
      [60, 10, 60],
    );
    assertEquals(await all(source, []), []);
  }
  assertSame(await all([undefined, -0, NaN], [0, 0, 1, 2]), [
    undefined,
    undefined,
    -0,
    NaN,
  ]);
});

both("is lazy in both, and both may be endless", async ({ pick }) => {
  const [source, indexes] = [
    counted(naturals()),
    counted(naturals().map((i) => i * i)),
  ];
  const picks = pick(source, indexes);
  assertEquals([source.pulls, indexes.pulls], [0, 0]);
  assertEquals(await take(picks, 4), [0, 1, 4, 9]);
  assertEquals([source.pulls, indexes.pulls], [10, 4]);
});

both(
  "any order is one pass, no further than the index asked for",
  async ({ pick }) => {
    const source = counted(naturals());
    const picks = pick(source, [10, 2, 100, 9, 10], { order: "any" });
    const seen = [source.pulls];
    for await (const value of picks) seen.push([value, source.pulls]);
    assertEquals(seen, [0, [10, 11], [2, 11], [100, 101], [9, 101], [10, 101]]);
  },
);

both(
  "an index that goes down, or is bad, fails when it is reached",
  async ({ pick, fails }) => {
    for (
      const [bad, kind, words] of [
        [2, RangeError, "index 2 after index 3"],
        [-1, RangeError, "index -1"],
        [3.5, RangeError, "index 3.5"],
        ["4", TypeError, 'index "4"'],
      ]
    ) {
      const [source, indexes] = [counted(naturals()), counted([3, bad, 9])];
      const picks = pick(source, indexes);
      assertEquals(await take(picks, 1), [3]);
      await fails(() => picks.next(), kind, words);
      assertEquals([
        await picks.next(),
        source.pulls,
        source.returns,
        indexes.returns,
      ], [DONE, 4, 1, 1]);
    }
  },
);

both("bad arguments fail at once", ({ pick }) => {
  const source = counted(naturals());
  assertThrows(() => pick(naturals, [1]), TypeError, "call the function");
  assertThrows(() => pick(source, 1), TypeError, "1 as indexes");
  assertThrows(
    () => pick(source, [1], { order: "random" }),
    RangeError,
    '"random" as order',
  );
  assertThrows(() => pick(source, [1], { order: 1 }), TypeError, "1 as order");
  assertThrows(
    () => pick(source, [1], { ordr: "any" }),
    TypeError,
    "options here are order",
  );
  assertThrows(() => pick(source, [1], "any"), TypeError, "such as { order:");
  assertThrows(
    () => pick(source, [1, -1], { order: "any" }),
    RangeError,
    "index -1",
  );
  assertEquals([source.pulls, source.returns], [0, 0]);
});

both(
  "closes whichever input is unfinished, however it stops",
  async ({ pick }) => {
    const drain = (picks) => Array.fromAsync(picks);
    const fail = async (picks) =>
      assertEquals(await thrownBy(() => drain(picks)), "own");
    const cases = [
      ["abc", [1], drain, [1, 0]],
      ["abc", [1, 5, 6], drain, [0, 1]],
      [failing("a", "own"), [5], fail, [0, 1]],
      ["abc", failing([1], "own"), fail, [1, 0]],
      ["abc", [1, 2], (picks) => picks.return(), [1, 1]],
      [
        "abc",
        [1, 2],
        (picks) => Promise.all([picks.next(), picks.return(), picks.return()]),
        [1, 1],
      ],
    ];
    for (const [values, list, stop, returns] of cases) {
      const [source, indexes] = [counted(values), counted(list)];
      await stop(pick(source, indexes));
      assertEquals([source.returns, indexes.returns], returns);
    }
  },
);

both(
  "a failed close is reported, but hides no earlier error",
  async ({ pick }) => {
    const stubborn = (values, error) =>
      Object.assign(counted(values), {
        return() {
          this.returns++;
          throw error;
        },
      });
    const source = counted("abc");
    assertEquals(
      await thrownBy(() => pick(source, stubborn([1], "indexes")).return()),
      "indexes",
    );
    assertEquals(source.returns, 1);
    assertEquals(
      await thrownBy(() => pick(stubborn("abc", "source"), [1]).return()),
      "source",
    );

    const inputs = [stubborn("abc", "source"), stubborn([-1], "indexes")];
    expect(await thrownBy(() => pick(...inputs).next())).toBeInstanceOf(
      RangeError,
    );
    assertEquals(inputs.map((input) => input.returns), [1, 1]);
  },
);

both(
  "an array is skipped, not walked, unless it iterates its own way",
  async ({ all }) => {
    const huge = [];
    huge[4e9] = "far";
    assertEquals(await all(huge, [4e9]), ["far"]);
    assertEquals(
      await all(Object.assign(["a"], { [Symbol.iterator]: naturals }), [0, 5]),
      [0, 5],
    );
  },
);

both(
  "positions in a cursor count from it, and it advances",
  async ({ all, Class }) => {
    const source = counted(range(0, 20));
    const r = new Class(source, { history: 2 });
    r.index = 3;
    await r.at(7);
    assertEquals([await all(r, [0, 2, 8]), r.index, source.pulls], [
      [3, 5, 11],
      12,
      12,
    ]);
    assertEquals([await all(r, [1e9]), r.index, r.oldest, source.returns], [
      [],
      20,
      18,
      0,
    ]);
  },
);

both(
  "the cached part of a cursor is skipped in one step",
  async ({ all, Class }) => {
    let seeks = 0;
    const r = new (class extends Class {
      get index() {
        return super.index;
      }
      set index(index) {
        seeks++;
        super.index = index;
      }
    })(naturals());
    await r.at(999);
    assertEquals([await all(r, [1002]), seeks], [[1002], 1]);
  },
);

both(
  "a cursor stops at an error, and skips nothing that is evicted",
  async ({ all, Class }) => {
    const r = new Class(failing("abc", "own"), { history: 0 });
    const closed = r.fork();
    await closed.close();
    assertEquals([await thrownBy(() => all(r, [9])), r.index], ["own", 3]);
    await assertRejects(() => all(closed, [3]), EvictedError);
  },
);

both("a cursor whose next is overridden is walked", async ({ all, Class }) => {
  const r = new (class extends Class {
    next() {
      this.index++;
      return super.next();
    }
  })(naturals());
  await r.at(99);
  assertEquals(await all(r, [3]), [7]);
});

test("multiNth has the built-in helpers", () => {
  assertEquals(
    multiNth(naturals(), naturals()).drop(1).map(String).take(2).toArray(),
    ["1", "2"],
  );
});

test("multiNthAsync reads async iterables, and overlapping calls keep their order", async () => {
  const picks = multiNthAsync(
    (async function* () {
      yield* "abcd";
    })(),
    [1, 3],
  );
  const steps = await Promise.all([picks.next(), picks.next(), picks.next()]);
  assertEquals(steps.map((step) => step.value), ["b", "d", undefined]);
  assertEquals(
    await Array.fromAsync(multiNthAsync([1, Promise.resolve(2)], [1])),
    [2],
  );
});

test("nth consumes n + 1 values and leaves the source open", () => {
  const source = counted("abcde");
  assertEquals([nth(source, 0), source.pulls], ["a", 1]);
  assertEquals([nth(source, 2), source.pulls], ["d", 4]);
  assertThrows(() => nth(source, -1), RangeError, "index -1");
  assertThrows(() => nth(source, "1"), TypeError, 'index "1"');
  assertEquals([nth(source, 9), source.pulls, source.returns], [
    undefined,
    6,
    0,
  ]);
});

test("nth on arrays, Memos and cursors", () => {
  assertEquals([nth([1, 2], 1), nth([1, 2], 2), nth(Int8Array.of(7), 0)], [
    2,
    undefined,
    7,
  ]);
  const m = memo(naturals());
  assertEquals([nth(m, 5), nth(m, 2), m.evaluated], [5, 2, 6]);
  const r = m[Symbol.iterator]();
  assertEquals([nth(r, 2), nth(r, 2), r.index], [2, 5, 6]);
});

test("nth never returns a generator's return value", () => {
  assertStrictEquals(
    nth({ next: () => ({ value: "returned", done: true }) }, 0),
    undefined,
  );
});

test("increasing checks up front and returns a frozen copy", () => {
  const list = [0, 2, 2];
  const checked = increasing(list);
  list.pop();
  assertEquals([checked, increasing(Uint8Array.of(1)), increasing([])], [
    [0, 2, 2],
    [1],
    [],
  ]);
  assert(Object.isFrozen(checked));
  assertThrows(() => increasing([3, 2]), RangeError, "index 2 after index 3");
  assertThrows(
    () => increasing([1, 3, 2]),
    RangeError,
    "index 2 after index 3",
  );
  assertThrows(() => increasing([1, NaN]), RangeError, "index NaN");
  assertThrows(() => increasing(5), TypeError, "as indexes");
});

test("endless indexes are refused where a list is needed", () => {
  const indexes = { next: () => ({ value: 0, done: false }), return: spy() };
  assertThrows(
    () => increasing(indexes),
    RangeError,
    "more than 100000000 indexes: the list must be finite",
  );
  assertSpyCalls(indexes.return, 1);
});

test("as a generator does, a pick closes on throw and refuses to nest", async () => {
  for (const pick of [multiNth, multiNthAsync]) {
    const source = counted("abc");
    const picks = pick(source, [0]);
    assertStrictEquals(await thrownBy(() => picks.throw("mine")), "mine");
    assertEquals([await picks.next(), source.returns], [DONE, 1]);
  }
  const picks = multiNth({ next: () => picks.next() }, [0]);
  assertThrows(() => picks.next(), TypeError, "inside its own inputs");
});

test("a pick closes an iterator, but never a cache", async () => {
  const wraps = [(source) => source, memo, (source) => new Reiterator(source)];
  for (const pick of [multiNth, multiNthAsync]) {
    for (const wrap of wraps) {
      const inputs = [counted("abc"), counted(naturals())];
      for await (const _ of pick(wrap(inputs[0]), wrap(inputs[1]))) break;
      const returns = wrap === wraps[0] ? 1 : 0;
      assertEquals(inputs.map((input) => input.returns), [returns, returns]);
    }
  }
});

test("a stream behind a cursor stays locked after a pick", async () => {
  const stream = ReadableStream.from(naturals());
  const cursor = new AsyncReiterator(stream);
  assertEquals(await Array.fromAsync(multiNthAsync(cursor, [1])), [1]);
  assertEquals([stream.locked, await cursor.at(5)], [true, 5]);
  await cursor.close();
  assertEquals(stream.locked, false);
});

test("multiNthAsync misses a rejection that it skips in an array or a cache", async () => {
  const rejected = Promise.reject(new URIError("own"));
  rejected.catch(() => {});
  const values = [rejected, "b"];
  const second = (source) => multiNthAsync(source, [1]).next();
  const cached = memo(values);
  cached.at(1);
  for (const source of [values, cached]) {
    assertEquals((await second(source)).value, "b");
  }
  for (const source of [new Set(values), memo(values)]) {
    await assertRejects(() => second(source), URIError, "own");
  }
});

test("a bad index is found after the picks before it", () => {
  const source = counted(naturals());
  assertThrows(() => [...multiNth(source, [3, -1])], RangeError);
  assertEquals([source.pulls, source.returns], [4, 1]);
});

test("a pick does not run the getters that it skips", async () => {
  const run = [];
  const array = [];
  for (const i of range(0, 3)) {
    Object.defineProperty(array, i, { get: () => run.push(i) });
  }
  nth(array, 2);
  multiNth(array, [2]).next();
  await multiNthAsync(array, [2]).next();
  assertEquals(run, [2, 2, 2]);
});
