import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { AsyncReiterator, EvictedError, memo } from "../../mod.ts";
import { BISECT, bisectValue } from "../../src/cache/bisect.ts";
import {
  CHUNK,
  contract,
  EDGES,
  failing,
  manual,
  naturals,
  range,
  test,
  thrownBy,
} from "../helpers.ts";

contract("bisect pulls exactly up to its answer", async ({ open }) => {
  const [r, source] = open([1, 3, 3, 3, 8]);
  for (
    const [target, index, pulls] of [
      [-Infinity, 0, 1],
      [2, 1, 2],
      [3, 1, 2],
      [3.5, 4, 5],
      [3n, 1, 5],
      [8, 4, 5],
      [9, 5, 6],
      [Infinity, 5, 6],
    ]
  ) assertEquals([await r.bisect(target), source.pulls], [index, pulls]);
  assertEquals([r.index, await open([])[0].bisect(0)], [0, 0]);
});

contract("bisect is right at every edge, cold and warm", async ({ open }) => {
  const [r, source] = open(naturals().map((i) => 2 * i));
  for (const i of EDGES) {
    assertEquals([await r.bisect(2 * i - 1), source.pulls], [i, i + 1]);
  }
  for (const i of EDGES) assertEquals(await r.bisect(2 * i), i);
});

contract(
  "bisect takes strings, bigints and what type stored",
  async ({ open }) => {
    assertEquals(await open(["a", "be", "sea"])[0].bisect("b"), 1);
    const big = [2n ** 60n, 2n ** 60n + 1n];
    assertEquals(await open(big, { type: BigInt64Array })[0].bisect(big[1]), 1);
    // As a Float32, 0.7 is a little less than 0.7.
    assertEquals(
      await open([0.7, 1], { type: Float32Array })[0].bisect(0.7),
      1,
    );
  },
);

contract(
  "a predicate is asked O(log n) times of what is cached",
  async ({ open }) => {
    const [r] = open(naturals().map((at) => ({ at })));
    await r.at(1023);
    let calls = 0;
    const index = await r.bisect(({ at }, index) => {
      assertEquals(at, index);
      calls++;
      return at >= 700;
    });
    assertEquals(index, 700);
    assert(calls <= 11);
  },
);

contract(
  "a predicate's error does not fail the sequence",
  async ({ open, fails }) => {
    const [r, source] = open(naturals());
    const predicate = (value) => {
      if (value === 3) throw "mine";
    };
    assertStrictEquals(await thrownBy(() => r.bisect(predicate)), "mine");
    assertEquals([source.pulls, source.returns, await r.at(9)], [4, 0, 9]);
    await fails(
      () => r.bisect(() => Promise.resolve(false)),
      TypeError,
      "a promise",
    );
  },
);

contract(
  "a predicate may read and move the cursor",
  async ({ open, fails }) => {
    const [r] = open(naturals());
    assertEquals(
      await r.bisect((value) => (r.has(value + 2), value >= 50)),
      50,
    );

    const [mover] = open(naturals(), { history: 0 });
    await mover.at(999);
    const seen = [];
    await fails(() =>
      mover.bisect((value) => {
        seen.push(value);
        mover.index = 900;
        return true;
      }), EvictedError);
    assertEquals(seen, [500]);
  },
);

contract("bisect starts at oldest", async ({ open }) => {
  const [r, source] = open(range(0, 20), { history: 2 });
  r.index = 10;
  assertEquals([await r.bisect(0), source.pulls], [8, 9]);
  r.index = 50;
  assertEquals([await r.bisect(0), r.index], [20, 50]);
});

contract(
  "bisect stops at an error, the limit or a close",
  async ({ open, fails }) => {
    const [r] = open(failing([1, 2], "own"));
    assertStrictEquals(await thrownBy(() => r.bisect(3)), "own");
    assertEquals(await r.bisect(2), 1);

    const [limited] = open(naturals(), { limit: 5 });
    await fails(() => limited.bisect(5), RangeError, "limit is 5");
    await limited.close();
    await fails(() => limited.bisect(5), Error, "closed");
    assertEquals(await limited.bisect(4), 4);
  },
);

contract("a bad target fails before any pull", async ({ open, fails }) => {
  const [r, source] = open(naturals());
  await fails(() => r.bisect(NaN), RangeError, "NaN as a target");
  for (const target of [undefined, null, true, {}, new Date(0), Symbol()]) {
    await fails(() => r.bisect(target), TypeError, "as a target");
  }
  assertEquals(source.pulls, 0);
});

contract("bisect pulls no block past its answer", async ({ openItems }) => {
  const [r, source] = openItems([[1, 2], [], [3, 4, 5], [6]]);
  assertEquals([await r.bisect(4), source.pulls], [3, 3]);
}, ({ inBlocks }) => inBlocks);

test("a Memo is searched, from inside its recurrence too", () => {
  const squares = memo((n) => n * n);
  assertEquals([squares.bisect(1e6), squares.evaluated], [1000, 1001]);
  const typed = memo(Int32Array.from(range(0, 999)));
  assertEquals([typed.bisect(500), typed.evaluated], [500, 501]);

  // Golomb's sequence says how often each of its own values occurs.
  const ends = memo((n, self) => self.at(n - 1) + self.bisect(n), {
    prefix: [0, 1, 3],
  });
  assertEquals(ends.slice(1, 9), [1, 3, 5, 8, 11, 15, 19, 23]);
  const greedy = memo((_, self) => self.bisect(9), { prefix: [0] });
  assertThrows(() => greedy.at(1), RangeError, "is producing index 1");
});

test("a waiting bisect goes on when its cursor moves", async () => {
  const source = manual();
  const r = new AsyncReiterator(source, { history: 0 });
  const found = [r.bisect((value) => value >= 2), r.bisect(1)];
  r.index = 100;
  for (const value of [0, 1, 2]) await source.give(value);
  assertEquals([await Promise.all(found), source.pulls.length], [[2, 1], 3]);
});

contract(
  "a predicate that seeks brings nothing back",
  async ({ open, fails }) => {
    const [r] = open(naturals(), { history: 0 });
    const closed = r.fork();
    await closed.close();
    await r.at(99);
    const oldest = [];
    await fails(
      () =>
        r.bisect((value) => {
          if (value === 99) r.index = 100;
          oldest.push(closed.oldest);
          if (value === 100) throw new Error("enough");
        }),
      Error,
      "enough",
    );
    assertEquals(oldest.slice(-2), [100, 100]);
  },
);

const isAsync = (subject) => subject.isAsync;

contract(
  "overlapping searches cost their number plus the number of values",
  async ({ open }) => {
    let comparisons = 0;
    const [r, source] = open(
      naturals().map((n) => ({ valueOf: () => (comparisons++, n) })),
    );
    const targets = range(0, 1000).map((i) => i * 7919 % 10_000);
    assertEquals(await Promise.all(targets.map((n) => r.bisect(n))), targets);
    assertEquals(source.pulls, Math.max(...targets) + 1);
    assert(comparisons < 2 * (1000 + 10_000), `${comparisons} comparisons`);
  },
  isAsync,
);

contract(
  "overlapping searches each end at their own answer, whatever the types",
  async ({ open }) => {
    for (
      const [values, targets] of [
        [range(0, 30), [20n, 9, "10", "9", 2.5, "none", (v) => v > 4, 4n]],
        [range(10, 40).map(String), ["3", 20, "25", "100", 31n, "4", "12"]],
        [[0, 1, 2, NaN, 5, undefined, 6, NaN, NaN, 7], [7, 6, 4, Infinity]],
      ]
    ) {
      const [r] = open(values, { history: 0 });
      const ends = targets.map(async (target) => {
        const meets = target.call ? target : (value) => value >= target;
        const index = values.findIndex(meets);
        const found = await r.bisect(target);
        assertEquals(found, index < 0 ? values.length : index);
        // A search that settled late would let the source run further ahead.
        assert(r.evaluated <= found + 3, `${target} at ${r.evaluated}`);
      });
      await Promise.all(ends);
    }
  },
  isAsync,
);

contract(
  "whatever stops the sequence reaches every search",
  async ({ open }) => {
    const outcomes = (r) =>
      Promise.all([9, 2, 8].map((n) => r.bisect(n).catch((e) => e.name ?? e)));
    for (
      const [[r], outcome] of [
        [open(range(0, 5)), 5],
        [open(failing(range(0, 5), "own")), "own"],
        [open(naturals(), { limit: 5 }), "RangeError"],
        [open([0, 1, 2, 3, Symbol(), 9]), "TypeError"],
      ]
    ) assertEquals(await outcomes(r), [outcome, 2, outcome]);

    const [r] = open(naturals());
    r.at(4).then(() => r.close());
    assertEquals(await outcomes(r), ["Error", 2, "Error"]);
  },
  isAsync,
);

test("a search finds its answer in a block that then fails", async () => {
  const blocks = [[0], [1], [2, 3, 4, -1]];
  for (const limit of [3, 99]) {
    const options = { type: Uint8Array, history: 0, limit };
    const r = AsyncReiterator.fromChunks(blocks, options);
    const [found, failed] = [r.bisect(2), thrownBy(() => r.bisect(9))];
    assertEquals([await found, (await failed).name], [2, "RangeError"]);
  }
});

/** Values, each with a target that is neither above it nor at or below it. */
const INCOMPARABLE = [
  [(n) => ({ at: n }), 5],
  [(n) => ({ at: n }), 5n],
  [(n) => new Date(n), "2000-01-01"],
  [() => new Date(NaN), 5],
  [(n) => [n, n], 5],
  [(n) => () => n, 5],
  [(n) => Promise.resolve([n]), 5],
];

test("a Memo refuses to search objects that it cannot compare", () => {
  for (const [rule, target] of INCOMPARABLE) {
    for (
      const m of [
        memo(rule),
        memo(rule, { history: 0 }),
        memo(naturals().map(rule)),
      ]
    ) {
      assertThrows(() => m.bisect(target), TypeError, "at index 0 with");
      assertEquals([m.evaluated, m.bisect((_, i) => i >= 7)], [1, 7]);
    }
  }
});

contract(
  "a cursor refuses to search objects that it cannot compare, cached or not",
  async ({ open, fails }) => {
    for (const [rule, target] of INCOMPARABLE) {
      const [r, source] = open(naturals().map(rule));
      await fails(() => r.bisect(target), TypeError, "with a predicate");
      assertEquals([source.pulls, await r.has(99)], [1, true]);
      await fails(() => r.bisect(target), TypeError, "with a predicate");
      assertEquals([await r.bisect((_, i) => i >= 120), source.returns], [
        120,
        0,
      ]);
    }
  },
);

test("with one incomparable object, bisect is right or names that object", () => {
  const length = 2 * CHUNK + 9;
  for (const odd of EDGES) {
    const m = memo(range(0, length).with(odd, {}));
    assertThrows(() => m.bisect(length), TypeError, `at index ${odd} with`);
    m.has(length);
    assertThrows(() => m.bisect(odd), TypeError, `at index ${odd} with`);
    for (const target of EDGES) {
      try {
        assertEquals(m.bisect(target), target);
      } catch (error) {
        assert(error.message.includes(`at index ${odd} with`), error.message);
      }
    }
  }
});

contract("each waiting search meets the object", async ({ open }) => {
  const [r] = open([0, 1, 2, 3, {}, 9]);
  const outcomes = [9, 2, 8].map((n) => r.bisect(n).catch((e) => e.name));
  assertEquals(await Promise.all(outcomes), ["TypeError", 2, "TypeError"]);
  assertEquals([r.evaluated, await r.at(5)], [5, 9]);
}, isAsync);

contract(
  "gaps at the start, and Dates, are still searched",
  async ({ open }) => {
    const values = [NaN, undefined, null, 2, new Date(3), Object(4), [5], 6];
    for (const target of [1, 2, 3, 4, 5, 6, 7]) {
      const [r] = open(values);
      const index = values.findIndex((value) => value >= target);
      const expected = index < 0 ? values.length : index;
      assertEquals(await r.bisect(target), expected);
      await r.has(99);
      assertEquals(await r.bisect(target), expected);
    }
  },
);

test("dates are searched as numbers", () => {
  const dayOf = (n) => new Date(Date.UTC(2000, 0, 1 + n));
  for (const days of [memo(dayOf), memo((n) => dayOf(n).getTime())]) {
    assertThrows(() => days.bisect(dayOf(40)), TypeError);
    assertEquals(days.bisect(dayOf(40).getTime()), 40);
    assertEquals(days.bisect(dayOf(7).getTime() + 1), 8);
  }
});

// No test can compute or hold this many values, so these two pretend to.
const LONG_LENGTHS = [2 ** 31, 2 ** 32 + 1, 2 ** 36, 2 ** 53];

test("bisect makes one probe for each bit of a length past 2^32", () => {
  for (const length of LONG_LENGTHS) {
    for (const answer of [0, 5, Math.floor(length / 3), length - 1]) {
      let probes = 0;
      const get = (index) => (assert(++probes <= 54), index);
      const cache = { store: { get }, arrays() {} };
      assertEquals(BISECT.look(cache, answer, 0, length), answer);
      assert(probes <= Math.log2(length) + 1, `${probes} probes`);
    }
  }
});

test("bisect finds its chunk as quickly among over 2^32 cached values", () => {
  for (const length of LONG_LENGTHS) {
    for (const answer of [0, 5, Math.floor(length / 3), length - 1]) {
      let probes = 0;
      const arrayOf = (start) => {
        assert(++probes <= Math.log2(length / CHUNK) + 3, `${probes} probes`);
        return new Proxy([0], {
          get: (_, key) => key === "length" ? CHUNK : start + Number(key),
        });
      };
      const store = { mask: CHUNK - 1, arrayOf };
      assertEquals(bisectValue(store, answer, 0, length), answer);
    }
  }
});
