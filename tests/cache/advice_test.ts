// Each error must give advice that helps the person most likely to meet it, and
// none that would send them the wrong way.

import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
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
  contract,
  flatten,
  naturals,
  take,
  test,
  thrownBy,
} from "../helpers.ts";

test("a rule that reads before the start is told of base cases", () => {
  const other = memo((n) => n);
  for (const options of [{}, { type: Int8Array }, { history: 1 }]) {
    for (
      const rule of [
        (n, self) => self.at(n - 1) + 1,
        (n, self) => self.slice(n - 2, n).length,
        (n, self) => self.gather([n - 1])[0],
        (n) => other.at(n) + other.at(n - 1),
      ]
    ) {
      const { message } = assertThrows(() => memo(rule, options).at(3));
      expect(message).toContain("needs a base case, or the prefix option");
    }
  }
  const own = memo((n, self) => self.at(n - 1) + 1);
  expect(assertThrows(() => own.at(3)).message).not.toMatch(/\bend\b/);
  assertThrows(() => other.at(-1), RangeError, "no known end to count from");
});

test("a loop that reaches the limit is told of history", () => {
  const options = { limit: 9 };
  for (
    const sequence of [
      new Reiterator(naturals(), options),
      memo(naturals(), options),
      memo((n) => n, options),
    ]
  ) {
    const { message } = assertThrows(() => [...sequence], RangeError);
    expect(message).toContain(
      "a Reiterator or a recurrence the history option",
    );
    expect(message).not.toContain("Infinity");
  }
});

contract("a far look ahead is told to move", async ({ open, fails }) => {
  const [r] = open(naturals(), { history: 0, limit: 9 });
  await fails(() => r.at(99), RangeError, "or move the cursor on");
});

contract("a fork that is held back is told of tee", async ({ open, fails }) => {
  const [r] = open(naturals(), { history: 0, limit: 9 });
  await fails(() => r.fork(9).next(), RangeError, "by tee() and not by fork()");
});

contract("an evicted read is told what would help", async ({ open, fails }) => {
  const [r] = open(naturals(), { history: 0 });
  const [branch] = r.tee(1);
  await take(branch, 3);
  await fails(() => branch.at(0), RangeError, "raise the history option");
  await fails(() => r.next(), RangeError, "closed or split by tee()");
});

test("a rule that loops over itself is told of slice", () => {
  const sums = memo((_, self) => [...self].length);
  assertThrows(() => sums.at(0), RangeError, "which slice() gives");
});

test("a rule that reads ahead is told of a Map", () => {
  const collatz = (n, self) => 1 + self.at(n % 2 ? 3 * n + 1 : n / 2);
  for (const options of [{}, { history: 9 }, { history: 9, checkpoint: 9 }]) {
    const lengths = memo(collatz, { ...options, prefix: [0, 0] });
    const { message } = assertThrows(() => lengths.at(3), RangeError, "a Map");
    expect(message).not.toContain("slice");
  }
});

test("a snapshot of released values is told of a slice, where there is one", () => {
  const rule = (n, self) => n && self.at(n - 1) + n;
  const old = memo(rule, { history: 10 });
  old.at(50);
  const advice = "slice(40, 48) to a new Memo as its prefix, with oldest: 40";
  assertThrows(() => old.snapshot(48), EvictedError, advice);
  const m = memo(rule, { history: 10, prefix: old.slice(40, 48), oldest: 40 });
  assertEquals(m.at(100), 5050);
  const { message } = assertThrows(() => old.snapshot(40), EvictedError);
  expect(message).toMatch(/add the checkpoint option$/);
});

test("blocks stored as values are told of fromChunks", async () => {
  const type = Uint8Array;
  await using bytes = new AsyncReiterator(new Response("a").body, { type });
  await assertRejects(() => bytes.next(), TypeError, "use fromChunks");
  const first = (value) => () => new Reiterator([value], { type }).next();
  assertThrows(first([1]), TypeError, "use fromChunks");
  assertThrows(first(256), RangeError, "change the type option");
});

test("a rule given to a Reiterator is told of memo", () => {
  assertThrows(() => new Reiterator((n) => n), TypeError, "wrap it in memo");
  const { message } = assertThrows(() => memo(naturals), TypeError);
  expect(message).not.toContain("memo");
});

contract("text or bare bytes are told how to be a block", async (subject) => {
  const { open, openItems, fails } = subject;
  const buffer = new ArrayBuffer(2);
  for (
    const [block, advice] of [
      ["ab", "spread the string"],
      ["ab", "or encode it"],
      [buffer, "view its bytes"],
      [new DataView(buffer), "view its bytes"],
    ]
  ) {
    await fails(() => openItems([block])[0].next(), TypeError, advice);
    assertThrows(() => open([], { prefix: block }), TypeError, advice);
  }
  const { message } = await fails(() => open([])[0].gather("01"), TypeError);
  expect(message).not.toContain("spread");
}, ({ inBlocks }) => inBlocks);

const messageOf = async (call) => (await thrownBy(call)).message;

async function assertAdvisesNumber(calls) {
  for (const call of calls) {
    for (const ten of [10n, "10"]) {
      const error = await thrownBy(() => call(ten));
      expect(error).toBeInstanceOf(TypeError);
      expect(error.message).toContain("a number, and Number(…) makes one");
    }
    for (const other of [NaN, null, "", " ", "\r\n", "ten", "1px"]) {
      expect(await messageOf(() => call(other))).not.toContain("Number(");
    }
  }
}

const readsOf = (sequence) => [
  (n) => sequence.at(n),
  (n) => sequence.has(n),
  (n) => sequence.recall(n),
  (n) => sequence.slice(n),
  (n) => sequence.slice(0, n),
  (n) => sequence.chunks(n, 20).next(),
  (n) => sequence.chunks(0, n).next(),
  (n) => sequence.gather([n]),
];

contract("a bigint or a string is told to be a number", ({ open }) => {
  const [r] = open(naturals());
  return assertAdvisesNumber([
    ...readsOf(r),
    (n) => r.peek(n),
    (n) => r.read(n),
    (n) => r.fork(n),
    (n) => r.tee(n),
    (n) => r.index = n,
    ...["capacity", "limit", "history"].map((name) => (n) =>
      open([], { [name]: n })
    ),
  ]);
});

test("a Memo, a pick and a typed cache tell a bigint or a string to be a number", () =>
  assertAdvisesNumber([
    ...[{}, { type: Int8Array }, { history: 1 }].flatMap((options) =>
      readsOf(memo((n) => n, options))
    ),
    (n) => memo(Number, { history: 1, oldest: n }),
    (n) => memo(Number, { oldest: n }),
    (n) => nth("abc", n),
    (n) => multiNth("abc", [n]).next(),
    (n) => multiNth("abc", [n], { order: "any" }),
    (n) => multiNthAsync("abc", [n]).next(),
    (n) => increasing([n]),
    (n) => memo([n], { type: Uint8Array }).at(0),
  ]));

test("only a whole number is told to be a bigint", async () => {
  const advises = async (value) =>
    (await messageOf(() => memo([value], { type: BigInt64Array }).at(0)))
      .includes("BigInt(…)");
  for (const value of [10, "10", "-3", "0x10"]) assert(await advises(value));
  for (const value of [1.5, NaN, Infinity, "1.5", "1e3", "", "\n", "ten"]) {
    assert(!await advises(value), `${value}`);
  }
});

contract("text among bytes is told to be encoded", async ({ open }) => {
  const [r] = open([0, 10], { type: Uint8Array });
  for (const text of ["\r\n", "10", "", "é", "→", "😀"]) {
    const message = await messageOf(() => r.indexOf(text));
    expect(message).toContain("so encode the text");
    expect(message).not.toMatch(/Number\(|its code/);
  }
});

test("a misfit is told what would make it fit", () => {
  const first = (rule, type) => () => memo(rule, { type }).at(0);
  assertThrows(first(() => 1, BigInt64Array), TypeError, "BigInt(…) makes one");
  const page = async (n) => await n;
  assertThrows(first(page, Int8Array), TypeError, "an async generator");
});

contract(
  "a negative index is told how to get the last values",
  async ({ open }) => {
    for (const sequence of [open("abc")[0], memo("abc")]) {
      for (const read of readsOf(sequence)) {
        expect(await messageOf(() => read(-1))).toMatch(
          /last values.* size, .*slice\(0, Infinity\)/,
        );
      }
    }
  },
);

contract(
  "a pick or a move below 0 hears nothing of rules",
  async ({ open }) => {
    const [r] = open("abc");
    for (
      const call of [
        () => nth("abc", -1),
        () => multiNth("abc", [-1]).next(),
        () => increasing([-1]),
        () => r.index -= 1,
        () => r.fork(-1),
      ]
    ) {
      const message = await messageOf(call);
      expect(message).toContain("index -1: an index must be a non-negative");
      expect(message).not.toMatch(/rule|base case|prefix/);
    }
  },
);

test("a read below the oldest option is told to lower it", () => {
  const resumed = (history) => memo((n) => n, { history, oldest: 100 });
  const adviceOf = (call) => {
    const { message } = assertThrows(call, EvictedError);
    return ["raise the history option", "lower the oldest option"]
      .map((words) => message.includes(words));
  };
  const loop = (m) => [...m];
  for (const read of [(m) => m.at(99), (m) => m.slice(99, 101), loop]) {
    assertEquals(adviceOf(() => read(resumed(1000))), [false, true]);
  }
  const far = resumed(2);
  far.at(200);
  assertEquals(adviceOf(() => far.at(99)), [true, true]);
  assertEquals(adviceOf(() => far.at(100)), [true, false]);
});

test("only a read that checkpoint would serve is told of it", () => {
  const namesIt = (call) =>
    assertThrows(call, EvictedError, "raise the history option").message
      .includes("the checkpoint option");
  for (
    const read of [
      (m) => m.at(1),
      (m) => m.has(1),
      (m) => m.slice(1, 3),
      (m) => m.gather([1]),
      (m) => m.chunks(1, 3),
      (m) => m.values().fork(1),
      (m) => nth(m, 1),
      (m) => [...m],
    ]
  ) {
    const inside = [];
    const m = memo((n, self) => {
      if (n === 9) inside.push(namesIt(() => read(self)));
      if (n === 20) throw new Error("boom");
    }, { history: 2 });
    const promises = memo(async () => {}, { history: 2 });
    promises.at(9);
    m.at(9);
    const outside = [m, promises].map((m) => namesIt(() => read(m)));
    assertThrows(() => m.at(20), Error, "boom");
    assertEquals(
      [...inside, ...outside, namesIt(() => read(m))],
      [false, true, false, true],
    );
  }
  const cursor = new Reiterator("abc", { history: 0 });
  cursor.next();
  assertEquals(namesIt(() => cursor.at(0)), false);
});

test("asynchronous indexes are not told of multiNthAsync", () => {
  for (const pick of [multiNth, multiNthAsync]) {
    const call = () => pick("abc", (async function* () {})());
    const { message } = assertThrows(call, TypeError, "in an array first");
    expect(message).not.toContain("multiNthAsync");
  }
});

test("a stream with history is not told of Reiterator alone", () => {
  const call = () => memo(new ReadableStream(), { history: 1 });
  assertThrows(call, TypeError, "an AsyncReiterator");
});

contract("only a recurrence's errors speak of rules", async ({ open }) => {
  for (const sequence of [open("abc")[0], memo("abc")]) {
    for (const read of readsOf(sequence)) {
      const message = await messageOf(() => read(-1));
      expect(message).not.toMatch(/rule|base case|prefix/);
      assertEquals(message.split(". ").length, 2);
    }
  }
  const wrap = () => new Reiterator((n) => n);
  expect(await messageOf(wrap)).not.toContain("rule");
});

test("a recurrence is not told how to get its last values", async () => {
  for (const options of [{}, { type: Int8Array }, { history: 1 }]) {
    for (const read of readsOf(memo((n) => n, options))) {
      const message = await messageOf(() => read(-1));
      expect(message).toContain("needs a base case");
      expect(message).not.toContain("last values");
    }
  }
});

const BOTH_WAYS = "write chunks(2, end). For pieces of one size, " +
  "call a cursor's read(2) in a loop";

contract(
  "chunks with one argument is told of a range and of read",
  async ({ open, fails }) => {
    const [r, source] = open([1, 2, 3, 4, 5]);
    await fails(() => r.chunks(2).next(), TypeError, BOTH_WAYS);
    assertEquals(source.pulls, 0);
    await r.has(3);
    assertEquals(await flatten(r.chunks(2, undefined)), [3, 4]);
    assertEquals(await flatten(r.chunks(undefined, 2)), [1, 2]);
  },
);

test("chunks with one argument is refused by a Memo too", () => {
  assertThrows(() => memo([1, 2, 3]).chunks(2), TypeError, BOTH_WAYS);
});
