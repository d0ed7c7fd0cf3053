import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { expect } from "@std/expect";
import { memo, multiNth, nth, Reiterator } from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  contract,
  failing,
  flatten,
  naturals,
  range,
  settled,
  take,
  test,
  thrownBy,
} from "../helpers.ts";

contract(
  "a source's error keeps its place, whatever it is",
  async ({ open }) => {
    for (const error of [new Error("own"), undefined, null, 0, "text"]) {
      const [r, source] = open(failing("ab", error));
      r.index = 2;
      const reads = [
        () => r.at(9),
        () => r.at(2),
        () => r.has(2),
        () => r.next(),
        () => r.get(),
        () => r.peek(),
        () => r.fork().next(),
        () => r.indexed().next(),
        () => r.slice(0, 3),
        () => r.gather([0, 2]),
        () => flatten(r.chunks(0, Infinity)),
      ];
      for (const read of reads) assertStrictEquals(await thrownBy(read), error);
      assertEquals([await r.slice(), r.recall(2), r.index], [
        ["a", "b"],
        undefined,
        2,
      ]);
      await r.close();
      assertStrictEquals(await thrownBy(() => r.at(2)), error);
      assertEquals([r.exhausted, r.size, source.pulls, source.returns], [
        false,
        undefined,
        3,
        0,
      ]);
    }
  },
);

contract("chunks hands out every value before an error", async ({ open }) => {
  for (const length of [3, CHUNK, CHUNK + 3]) {
    const [r] = open(failing(range(0, length), "own"));
    const pieces = [];
    const error = await thrownBy(async () => {
      for await (const piece of r.chunks(0, Infinity)) pieces.push(piece);
    });
    assertEquals(error, "own");
    assertSame(pieces.flat(), range(0, length));
  }
});

const BAD_INDEXES = [
  [-1, RangeError, "-1"],
  [1.5, RangeError, "1.5"],
  [NaN, RangeError, "NaN"],
  [2 ** 53, RangeError, "9007199254740992"],
  [-Infinity, RangeError, "-Infinity"],
  ["1", TypeError, '"1"'],
  [1n, TypeError, "1n"],
  [null, TypeError, "null"],
  [true, TypeError, "true"],
  [Symbol("s"), TypeError, "Symbol(s)"],
  [Object.create(null), TypeError, "[object Object]"],
  [() => {}, TypeError, "function (anonymous)"],
];

contract(
  "a bad index fails before anything is pulled or moved",
  async ({ open, fails, isAsync }) => {
    const [r, source] = open(naturals());
    await take(r, 3);
    const pieces = (...args) =>
      isAsync ? r.chunks(...args).next() : r.chunks(...args);
    for (const [bad, kind, shown] of BAD_INDEXES) {
      const words = `index ${shown}: an index must be a non-negative integer`;
      for (
        const read of [
          () => r.at(bad),
          () => r.has(bad),
          () => r.slice(bad, 9),
          () => r.slice(0, bad),
          () => pieces(bad, 9),
          () => pieces(0, bad),
          () => r.gather([9, bad]),
          () => r.gather([0, bad]),
        ]
      ) {
        await fails(read, kind, words);
      }
      for (
        const call of [
          () => r.recall(bad),
          () => r.fork(bad),
          () => r.index = bad,
        ]
      ) {
        assertThrows(call, kind, words);
      }
      if (bad !== -1) await fails(() => r.peek(bad), kind, `offset ${shown}`);
    }
    await fails(() => r.at(), TypeError, "index undefined");
    await fails(() => r.at(-1), RangeError, "no known end to count from");
    await fails(() => r.at(Infinity), RangeError, "below 2^53");
    await fails(() => r.slice(Infinity), RangeError, "start at index Infinity");
    for (
      const list of [
        1,
        "01",
        new Set([1]),
        new DataView(new ArrayBuffer(1)),
        undefined,
      ]
    ) {
      await fails(
        () => r.gather(list),
        TypeError,
        "as indexes: expected an array",
      );
    }
    assertEquals([r.index, source.pulls, await r.at(3)], [3, 3, 3]);
  },
);

contract("a bad source fails at once, with a hint", ({ build }) => {
  for (
    const source of [undefined, null, 5, {}, { next: 1 }, {
      [Symbol.iterator]: () => 1,
    }]
  ) {
    assertThrows(
      () => build(source),
      TypeError,
      "expected an iterable or an iterator",
    );
  }
  assertThrows(
    () => build(naturals),
    TypeError,
    "function naturals as a source",
  );
  assertThrows(() => build(naturals), TypeError, "call the function");
  assertThrows(
    () => build(Promise.resolve([])),
    TypeError,
    "await the promise",
  );
});

contract(
  "a result that is no object is an error, not a value",
  async ({ build, fails }) => {
    for (const result of [undefined, null, 5]) {
      const r = build({ next: () => result });
      await fails(
        () => r.at(0),
        TypeError,
        `${result} from the source's next()`,
      );
    }
  },
);

contract(
  "done may be left out, or be any truthy value",
  async ({ build, inBlocks }) => {
    const results = [{ value: inBlocks ? ["a"] : "a" }, {
      value: "return value",
      done: 1,
    }];
    const r = build({ next: () => results.shift() });
    assertEquals(await r.slice(0, Infinity), ["a"]);
  },
);

test("an async source given to a synchronous function gets a hint", () => {
  const users = [
    (source) => new Reiterator(source).at(0),
    (source) => Reiterator.fromChunks(source).at(0),
    (source) => memo(source).at(0),
    (source) => nth(source, 1),
    (source) => multiNth(source, [1]).next(),
  ];
  const sources = [
    (async function* () {})(),
    new ReadableStream(),
    { getReader() {} },
    { next: () => Promise.resolve({ value: 1, done: false }) },
  ];
  for (const use of users) {
    for (const source of sources) {
      assertThrows(() => use(source), TypeError, "use AsyncReiterator");
    }
  }
});

test("a long string is cut short in a message", () => {
  const error = assertThrows(() => new Reiterator("").at("x".repeat(1e4)));
  expect(error.message).toContain(`"${"x".repeat(40)}…"`);
});

contract(
  "a predicate's promise that is refused may reject",
  async (subject) => {
    const [r] = subject.open("ab");
    const rejecting = () => Promise.reject(new Error("Unheard"));
    await subject.fails(() => r.indexOf(rejecting), TypeError, "a promise");
    await subject.fails(() => r.bisect(rejecting), TypeError, "a promise");
    // An unhandled rejection would fail the test by then.
    await settled();
  },
);

test("a promise from next() that is refused may reject", async () => {
  const source = { next: () => Promise.reject(new Error("Unheard")) };
  for (const read of [() => memo(source).at(0), () => nth(source, 0)]) {
    assertThrows(read, TypeError, "it is asynchronous");
  }
  await settled();
});

test("a long value of any type is cut short", () => {
  const long = "→".repeat(1e7);
  const values = [
    long,
    "😀".repeat(41),
    10n ** 1000n,
    Symbol(long),
    { [Symbol.toStringTag]: long },
    { [long]() {} }[long],
  ];
  for (const value of values) {
    const { message } = assertThrows(() => memo([]).at(value), TypeError);
    expect(message).toMatch(/^Cannot read index .{40,90}: an index must be/);
    assert(message.isWellFormed() && !message.includes("\\ud"), message);
    assert(/…["n]?: /.test(message), message);
  }
  const whole = "😀".repeat(40);
  assertThrows(() => memo([]).at(whole), TypeError, `"${whole}"`);
});
