import { assertEquals, assertThrows } from "@std/assert";
import {
  AsyncReiterator,
  memo,
  multiNth,
  multiNthAsync,
  reiterate,
  Reiterator,
} from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  contract,
  DONE,
  EDGES,
  failing,
  flatten,
  naturals,
  range,
  take,
  test,
} from "../helpers.ts";

contract("prefix is copied, and the source follows it", async ({ open }) => {
  const prefix = ["a", "b"];
  const [r, source] = open("cd", { prefix });
  prefix[0] = "changed";
  assertEquals([r.evaluated, await take(r, 2), source.pulls], [
    2,
    ["a", "b"],
    0,
  ]);
  assertEquals([await r.at(2), source.pulls], ["c", 1]);
});

contract(
  "a prefix of any length and kind joins up with the source",
  async ({ open }) => {
    for (const length of EDGES) {
      const values = range(0, length + 2);
      for (
        const [kind, type] of [
          [Array],
          [Int32Array],
          [Int32Array, Int32Array],
          [Float64Array, Int32Array],
        ]
      ) {
        const prefix = kind.from(values.slice(0, length));
        const [r] = open(values.slice(length), { prefix, type });
        prefix.fill(-1);
        assertSame(await r.slice(0, Infinity), values);
      }
    }
  },
);

contract("a bad prefix fails at once", ({ open }) => {
  const type = Uint8Array;
  assertThrows(() => open([], { prefix: "ab" }), TypeError, '"ab" as prefix');
  assertThrows(
    () => open([], { prefix: [1, 256], type }),
    RangeError,
    "256 at index 1",
  );
  assertThrows(
    () => open([], { prefix: [1, 2], limit: 1 }),
    RangeError,
    "limit is 1",
  );
  assertEquals(open([], { prefix: [1, 2], limit: 2 })[0].evaluated, 2);
});

contract("capacity changes nothing, however large", async ({ open }) => {
  const numbers = range(0, CHUNK + 2);
  for (const capacity of [0, 1, 100, 129, CHUNK - 1, 1e15, 1e300, Infinity]) {
    for (
      const [values, type] of [[numbers], [numbers, Int32Array], [["a", 1]]]
    ) {
      const [r, source] = open(values, { capacity, type });
      assertEquals([await r.at(0), source.pulls], [values[0], 1]);
      assertSame(await r.slice(0, Infinity), values);
    }
  }
});

contract(
  "a read over the limit fails, and the cache stays readable",
  async ({ open, fails }) => {
    for (const limit of [0, 3, CHUNK]) {
      const [r, source] = open(naturals(), { limit });
      r.index = limit;
      for (
        const read of [
          () => r.at(1e15),
          () => r.next(),
          () => r.has(limit),
          () => r.slice(0, Infinity),
          () => r.gather([limit]),
        ]
      ) {
        await fails(
          read,
          RangeError,
          `limit is ${limit} values held at once, so raise`,
        );
      }
      assertSame(await r.slice(), range(0, limit));
      assertEquals([r.index, r.recall(limit), r.exhausted], [
        limit,
        undefined,
        false,
      ]);
      // One more than the limit, which alone can show that the source goes on.
      assertEquals([source.pulls, source.returns], [limit + 1, 0]);
    }
  },
);

contract(
  "a source of exactly limit values reads to its end or its error",
  async ({ open, fails }) => {
    const [r] = open("abc", { limit: 3 });
    assertEquals([await flatten(r.chunks(0, Infinity)), await r.at(3)], [[
      "a",
      "b",
      "c",
    ], undefined]);
    const [broken] = open(failing("abc", new URIError("own")), { limit: 3 });
    await fails(() => broken.at(3), URIError, "own");
  },
);

contract(
  "limit counts from the lowest oldest, and no pulled value is lost",
  async ({ open, fails }) => {
    const [r, source] = open(range(0, 9), { limit: 3, history: 0 });
    const slow = r.fork();
    assertEquals(await take(r, 3), [0, 1, 2]);
    await fails(() => r.next(), RangeError, "limit");
    await slow.next();
    assertEquals([(await r.next()).value, source.pulls], [3, 4]);
    await fails(() => r.next(), RangeError, "limit");
    await slow.close();
    assertEquals([await take(r, 5), await r.next()], [[4, 5, 6, 7, 8], DONE]);
    assertEquals(source.pulls, 10);
  },
);

contract(
  "a value pulled over the limit outlives close",
  async ({ open, fails }) => {
    const [r, source] = open(naturals(), { limit: 2, history: 0 });
    await fails(() => r.at(2), RangeError, "limit");
    await r.close();
    await fails(() => r.at(2), Error, "closed");
    assertEquals(await take(r, 3), [0, 1, 2]);
    await fails(() => r.next(), Error, "closed");
    assertEquals([source.pulls, source.returns], [3, 1]);
  },
);

contract(
  "the limit is 100,000,000 unless lifted",
  async ({ openItems, fails }) => {
    const blocks = [new Uint8Array(1e8 + 1)];
    const [r] = openItems(blocks, { type: Uint8Array });
    assertEquals(await r.has(1e8 - 1), true);
    await fails(() => r.at(1e8), RangeError, "limit is 100000000");
    const [lifted] = openItems(blocks, { type: Uint8Array, limit: Infinity });
    assertEquals(await lifted.has(1e8), true);
  },
  ({ inBlocks, isAsync }) => inBlocks && !isAsync,
);

contract("counts must be non-negative integers", ({ open }) => {
  for (const name of ["capacity", "limit", "history"]) {
    for (const value of [-1, 1.5, NaN, -Infinity]) {
      assertThrows(
        () => open([], { [name]: value }),
        RangeError,
        `${value} as ${name}`,
      );
    }
    for (const value of ["5", null, 5n]) {
      assertThrows(
        () => open([], { [name]: value }),
        TypeError,
        `as ${name}: expected`,
      );
    }
  }
});

contract("options must be an object with known names", async ({ open }) => {
  assertThrows(
    () => open([], { histroy: 1 }),
    TypeError,
    '"histroy": the options here are type, prefix, capacity, limit, history',
  );
  for (const options of [null, 5, "type", [], Float32Array]) {
    assertThrows(() => open([], options), TypeError, "as options");
  }
  const [type, prefix, capacity, limit, history] = [];
  const [r] = open("a", { type, prefix, capacity, limit, history });
  assertEquals(await r.slice(0, 9), ["a"]);
});

const NAMES = "type prefix capacity limit history oldest order signal".split(
  " ",
);

const USERS = {
  "memo of an iterable": (options) => memo("ab", options),
  "memo of a rule": (options) => memo((n) => "ab"[n], options).slice(0, 2),
  reiterate: (options) => reiterate("ab", options),
  Reiterator: (options) => new Reiterator("ab", options),
  AsyncReiterator: (options) => new AsyncReiterator("ab", options),
  fromChunks: (options) => Reiterator.fromChunks([["a", "b"]], options),
  "async fromChunks": (options) =>
    AsyncReiterator.fromChunks([["a", "b"]], options),
  multiNth: (options) => multiNth("ab", [0, 1], options),
  multiNthAsync: (options) => multiNthAsync("ab", [0, 1], options),
};

for (const [user, use] of Object.entries(USERS)) {
  test(`${user}: an option that is undefined is absent`, async () => {
    for (const name of NAMES) {
      const values = await Array.fromAsync(use({ [name]: undefined }));
      assertEquals(values, ["a", "b"], name);
    }
  });

  test(`${user}: an inherited option counts as an own one`, async () => {
    const outcome = (options) =>
      Promise.try(() => Array.fromAsync(use(options))).catch(String);
    for (
      const name of [...NAMES, "size", "checkpoint", "stretches", "resume"]
    ) {
      const own = { [name]: 1 };
      assertEquals(await outcome(Object.create(own)), await outcome(own), name);
    }
  });
}

test("a Memo of an iterable lists only the options that it can use", () => {
  const { message } = assertThrows(() => memo("a", { limt: 1 }), TypeError);
  assertEquals(message.split(" are ")[1], "type, prefix, capacity, limit");
});

test("capacity is clamped from 64 bytes to 32,768 values", () => {
  const bytesFor = (capacity) => {
    const [piece] = memo([1], { type: Int32Array, capacity }).chunks(0, 1);
    return piece.buffer.byteLength;
  };
  assertEquals([1, 100, 1e6].map(bytesFor), [64, 400, 4 * 32_768]);
});
