// What `fill` is given, when it is called, and what becomes of its block.

import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { expect } from "@std/expect";
import { memo, recurrence, simulation } from "../../mod.ts";
import { cacheOf } from "../../src/memo/memo.ts";
import { inMemory } from "../checkpoint/helpers.ts";
import { assertSame, CHUNK, range, settled, test } from "../helpers.ts";
import { count, watched } from "./helpers.ts";

test("a read computes whole blocks, each once, and an old value costs one call", () => {
  const { m, calls } = watched();
  assertEquals([m.evaluated, calls, m.constructor.name], [0, [], "Memo"]);
  assertEquals([m.at(0), m.evaluated, m.at(9), calls], [0, 10, 9, [0]]);
  assertEquals([m.at(40), m.evaluated], [40, 50]);
  assertEquals([m.at(49), m.at(3), calls], [49, 3, [0, 10, 20, 30, 40]]);
  calls.length = 0;
  assertEquals([m.at(29), m.at(20), m.at(25), calls], [29, 20, 25, [20]]);
});

test("the newest block is kept, and as many others as stretches says", () => {
  const { m } = watched({ stretches: 2 });
  for (const index of [99, 5, 15, 7, 25]) m.at(index);
  assertEquals(inMemory(m), [
    ...range(0, 10),
    ...range(20, 30),
    ...range(90, 100),
  ]);
});

test("a search that goes forwards computes each block once", () => {
  for (const search of ["bisect", "indexOf"]) {
    const { m, calls } = watched();
    assertEquals([m[search](35), calls], [35, [0, 10, 20, 30]]);
  }
});

test("under a small size, limit needs room only for blocks of that size", () => {
  const { m } = watched({ blockSize: 1000, size: 5, limit: 11 });
  assertSame([...m], range(0, 5));
});

test("an empty state counts as one value, so that a far read meets limit", () => {
  const m = simulation(() => {}, { state: {}, blockSize: 10, limit: 25 });
  assertThrows(() => m.at(999), RangeError, "limit is 25");
  assertEquals(m.evaluated, 50);
});

test("a block is full of zeros, and only the last one under size is shorter", () => {
  for (const type of [undefined, Uint8Array, BigInt64Array]) {
    const seen = [];
    const m = simulation((block) => {
      assertStrictEquals(block.constructor, type ?? Float64Array);
      assertEquals(block.buffer.byteLength, block.byteLength);
      seen.push([...block].map(Number));
      block.fill(type === BigInt64Array ? -1n : -1);
    }, { state: {}, blockSize: 3, size: 7, type });
    assertEquals([m.has(7), m.evaluated, m.exhausted], [false, 7, true]);
    assertEquals(m.slice(0, 9).constructor, type ?? Float64Array);
    assertEquals(seen.map(String), ["0,0,0", "0,0,0", "0", "0,0,0", "0,0,0"]);
  }
});

test("the last block under size stays in memory after a read past it", () => {
  for (const size of [25, 30]) {
    const { m } = watched({ size });
    assertEquals([m.at(999), inMemory(m)], [undefined, range(20, size)]);
  }
});

test("a number that does not fit wraps, and NaN and -0 are kept", () => {
  const fill = (block) => block.set([257, -1, NaN, -0]);
  const options = { state: {}, blockSize: 4 };
  const bytes = simulation(fill, { ...options, type: Uint8Array });
  assertSame(bytes.slice(0, 4), [1, 255, 0, 0]);
  const floats = simulation(fill, options);
  floats.at(99);
  assertSame(floats.slice(0, 4), [257, -1, NaN, -0]);
});

test("what fill keeps cannot change a value or a saved state", () => {
  const kept = [];
  const { m } = watched({ stretches: 1 }, (block, state) => {
    kept.push([block, state]);
  });
  for (const index of [5, 35, 15, 99, 16, 120, 0]) {
    m.at(index);
    for (const [block, state] of kept) block.fill(-1), state.n = -1;
    assertEquals(m.at(index), index);
  }
  assertSame(m.slice(0, 140), range(0, 140));
});

test("a block may be transferred after its call, but not during it", () => {
  const transfer = ({ buffer }) =>
    structuredClone(buffer, { transfer: [buffer] });
  let kept;
  const { m } = watched({}, (block, _, start) => {
    kept = block;
    if (start === 30) transfer(block);
  });
  for (const index of [1, 11, 21]) {
    assertEquals(m.at(index), index);
    transfer(kept);
  }
  assertThrows(() => m.at(30), TypeError, "block at 30: fill transferred");
  assertSame(m.slice(), range(0, 30));
});

test("an error loses its whole block, and retry gives fill a fresh state", () => {
  const error = new Error("boom");
  const states = [];
  const { m, calls } = watched({}, (_, state, start) => {
    if (start === 20 && states.push(state) === 1) throw error;
  });
  for (const index of [25, 20, 99]) {
    assertStrictEquals(assertThrows(() => m.at(index)), error);
  }
  assertEquals([m.evaluated, [...calls], m.at(19)], [20, [0, 10, 20], 19]);
  assertThrows(() => m.retry(() => []), TypeError, "a fill is simply called");
  assertEquals([m.retry(), m.at(25), m.at(39)], [true, 25, 39]);
  assert(states[1] !== states[0]);
});

test("an error in a replay fails only that read", () => {
  let isBroken = false;
  const { m } = watched({}, () => assert(!isBroken, "broken"));
  m.at(99);
  isBroken = true;
  assertThrows(() => m.at(5), Error, "broken");
  isBroken = false;
  assertEquals([m.retry(), m.at(5), m.at(100)], [false, 5, 100]);
});

test("after a close, even by fill, the known values can still be replayed", () => {
  const { m } = watched({}, (_, __, start) => void (start === 20 && m.close()));
  assertThrows(() => m.at(99), Error, "only indexes below 30");
  assertEquals([m.at(25), m.at(29), m.at(3)], [25, 29, 3]);
});

test("fill may return its block, its state or a primitive, and nothing else", () => {
  for (const result of [(b) => b, (_, s) => s, () => null, () => 5]) {
    assertEquals(watched({}, result).m.at(12), 12);
  }
  for (const result of [(b) => b.slice(), (_, s) => ({ ...s }), () => count]) {
    const { m } = watched({}, result);
    assertThrows(() => m.at(0), TypeError, "change block and state in place");
    assertEquals([m.evaluated, m.retry()], [0, true]);
  }
});

test("an async fill or a generator fails, and no rejection goes unhandled", async () => {
  const rejecting = async () => await Promise.reject(new Error("late"));
  for (const fill of [rejecting, function* () {}, async function* () {}]) {
    const m = simulation(fill, { state: {}, blockSize: 1 });
    assertThrows(() => m.at(0), TypeError, "make it a plain function");
  }
  await settled();
});

test("fill cannot read its own Memo, in the first pass or in a replay", () => {
  const reads = [
    (m, i) => m.at(i),
    (m, i) => m.has(i),
    (m, i) => m.slice(i, i + 2),
    (m, i) => m.gather([i]),
    (m, i) => m.chunks(i, i + 2).next(),
    (m, i) => m.values().fork(i).next(),
    (m, i) => m.indexOf(-1, i),
  ];
  const { m, calls } = watched({ stretches: 1 }, (_, __, start) => {
    assertEquals(m.evaluated, start);
    for (const index of range(0, 60)) {
      assertEquals(m.recall(index), undefined);
      for (const read of reads) {
        assertThrows(() => read(m, index), RangeError, "its own Memo");
      }
    }
    assertThrows(() => m.snapshot(), TypeError, "own rule or fill");
  });
  for (const index of [5, 15, 25, 35, 6, 16]) assertEquals(m.at(index), index);
  // A block that nobody has read gives its array to the next one.
  for (const index of [45, 55]) assert(m.has(index));
  assertEquals(calls, [0, 10, 20, 30, 0, 10, 40, 50]);
});

test("fill may read a recurrence or a simulation, and a rule may read it", () => {
  const { m: naturals } = watched({ stretches: 1 });
  const doubles = recurrence((n) => 2 * naturals.at(n), {
    history: 0,
    checkpoint: 4,
  });
  const triples = simulation((block, _, start) => {
    block.set(naturals.slice(start, start + 7).map((n) => n + doubles.at(n)));
  }, { state: {}, blockSize: 7, stretches: 1 });
  const same = memo((n) => triples.at(n), { history: 0, checkpoint: 9 });
  for (const n of [200, 3, 150, 77, 3]) assertEquals(same.at(n), 3 * n);
});

test("a block of any size is kept in one array, which serves again", () => {
  const blockSize = 4 * CHUNK + 1;
  const m = simulation(count, { state: { n: 0 }, blockSize, stretches: 1 });
  const arrays = new Set();
  for (const block of [9, 2, 5, 0, 7]) {
    const start = block * blockSize;
    assertSame(
      m.slice(start, start + blockSize),
      range(start, start + blockSize),
    );
    arrays.add(cacheOf(m).current.tail);
  }
  assertEquals(arrays.size, 2);
});

test("a piece is a whole block, unless that is long, and is the caller's own", () => {
  const options = { state: { n: 0 }, blockSize: 30_000 };
  const m = simulation(count, options);
  const pieces = [...m.chunks(0, 90_000)];
  assertEquals(pieces.map(({ length }) => length), [30_000, 30_000, 30_000]);
  pieces[2].fill(0);
  assertEquals(m.at(89_999), 89_999);
});

test("it gives the published outputs of the Mersenne Twister, after a resume", () => {
  const words = Uint32Array.of(5489, ...new Uint32Array(623));
  for (let i = 1; i < 624; i++) {
    words[i] = Math.imul(words[i - 1] ^ words[i - 1] >>> 30, 1812433253) + i;
  }
  function twist(block, words, start) {
    for (let i = 0; i < block.length; i++) {
      const [at, next, far] = [0, 1, 397].map((k) => (start + i + k) % 624);
      let y = words[at] & 0x80000000 | words[next] & 0x7fffffff;
      y = words[at] = words[far] ^ y >>> 1 ^ (y & 1 && 0x9908b0df);
      y ^= y >>> 11;
      y ^= y << 7 & 0x9d2c5680;
      y ^= y << 15 & 0xefc60000;
      block[i] = y ^ y >>> 18;
    }
  }
  const options = { state: words, blockSize: 100, type: Uint32Array };
  const first = simulation(twist, options);
  first.at(20_000);
  const resume = JSON.parse(JSON.stringify(first.snapshot()));
  const m = simulation(twist, { ...options, resume });
  // These are outputs of MT19937 with its default seed. The C++ standard fixes the
  // 10,000th, in its section on predefined engines.
  const published = [
    [2, 3890346734],
    [9999, 4123659995],
    [0, 3499211612],
    [4, 545404204],
    [999, 1341017984],
    [1, 581869302],
    [3, 3586334585],
  ];
  for (const [index, word] of published) assertEquals(m.at(index), word);
});

test("bad options are refused at once, with a way out", () => {
  const make = (options, fill = count) => () =>
    simulation(fill, options && { state: {}, blockSize: 10, ...options });
  for (
    const [attempt, Class, words] of [
      [make({}, [1]), TypeError, "as fill: expected a function"],
      [
        make(undefined),
        TypeError,
        "as options: expected an object such as { state",
      ],
      [
        make({ blockSize: undefined }),
        TypeError,
        "a multiple of the values in one step",
      ],
      [make({ blockSize: "8" }), TypeError, "as blockSize"],
      ...[0, 1.5, Infinity, 2 ** 30 + 1].map((
        blockSize,
      ) => [
        make({ blockSize, limit: Infinity }),
        RangeError,
        "from 1 to 2^30",
      ]),
      [make({ state: undefined }), TypeError, "undefined as state"],
      [
        make({ state: undefined, resume: null }),
        TypeError,
        "undefined as state",
      ],
      [make({ state: 5 }), TypeError, "5 as state: expected an object"],
      [make({ type: Array }), TypeError, "as type"],
      [make({ type: null }), TypeError, "as type"],
      [make({ size: -1 }), RangeError, "as size"],
      [make({ stretches: 0 }), RangeError, "as stretches"],
      [make({ verify: 0 }), TypeError, "as verify"],
      [make({ limit: 20 }), RangeError, "need room for 21 values"],
      ...["history", "checkpoint", "prefix", "oldest", "capacity"].map((
        name,
      ) => [
        make({ [name]: 1 }),
        TypeError,
        "the options here are state, blockSize",
      ]),
    ]
  ) assertThrows(attempt, Class, words);
});

test("no error of a read gives the advice for a rule", () => {
  const { m } = watched({ limit: 25 });
  for (const read of [() => m.at(-1), () => m.slice(0, 26), () => m.at(999)]) {
    const { message } = assertThrows(read, RangeError);
    expect(message).not.toMatch(/rule|prefix|checkpoint/);
  }
});
