import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import { Buffer } from "node:buffer";
import { memo, Reiterator } from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  contract,
  EDGES,
  flatten,
  range,
  take,
  test,
} from "../helpers.ts";

const INTEGERS = [
  [Int8Array, -128, 127],
  [Uint8Array, 0, 255],
  [Uint8ClampedArray, 0, 255],
  [Int16Array, -32768, 32767],
  [Uint16Array, 0, 65535],
  [Int32Array, -(2 ** 31), 2 ** 31 - 1],
  [Uint32Array, 0, 2 ** 32 - 1],
];
const BIGINTS = [
  [BigInt64Array, -(2n ** 63n), 2n ** 63n - 1n],
  [BigUint64Array, 0n, 2n ** 64n - 1n],
];
const FLOATS = [
  [Float16Array, Math.f16round, 65520],
  [Float32Array, Math.fround, 3.5e38],
  [Float64Array, (x) => x],
];
const TYPES = [...INTEGERS, ...BIGINTS, ...FLOATS].map(([type]) => type);

function convert(type, number) {
  return type.name.startsWith("Big") ? BigInt(number) : number;
}

for (const type of TYPES) {
  contract(`${type.name} is exact at every edge`, async ({ open }) => {
    const values = range(0, 2 * CHUNK + 2).map((i) => convert(type, i % 127));
    const [r, source] = open(values, { type });
    for (const index of EDGES) {
      assertStrictEquals(await r.at(index), values[index]);
      assertEquals(source.pulls, index + 1);
    }
    const [copy, picked] = [await r.slice(), await r.gather(EDGES)];
    const pieces = await Array.fromAsync(r.chunks(1, r.evaluated));
    for (const array of [copy, picked, await r.slice(0, 0), ...pieces]) {
      expect(array).toBeInstanceOf(type);
    }
    assertSame(copy, values);
    assertSame(picked, EDGES.map((i) => values[i]));
    assertSame(await flatten(pieces), values.slice(1));
  });
}

// A Memo has an `at` for each class of array, and each must make every check.
for (const type of TYPES) {
  test(`a Memo of ${type.name} checks each read and write`, () => {
    const values = range(0, 2 * CHUNK + 2).map((i) => convert(type, i % 127));
    const m = memo(values, { type });
    assertStrictEquals(m.constructor, memo([]).constructor);
    for (const index of [...EDGES, ...EDGES, -0, values.length, 2 ** 32]) {
      assertStrictEquals(m.at(index), values[index]);
    }
    for (const index of [-1, 0.5, NaN, Infinity, 2 ** 53]) {
      assertThrows(() => m.at(index), RangeError, "an index must be");
    }
    for (const index of ["1", 1n, null, undefined, Symbol()]) {
      assertThrows(() => m.at(index), TypeError, "an index must be");
    }

    const misfit = memo((n) => n < 3 ? values[n] : "3", { type });
    assertThrows(() => misfit.at(5), TypeError, 'store "3" at index 3');
    assertSame(misfit.slice(), values.slice(0, 3));

    for (const length of [5, 300, CHUNK + 1]) {
      const lent = memo(values, { type });
      lent.has(length - 1);
      [...lent.chunks()].at(-1).buffer.transfer();
      for (const index of [length - 1, length]) {
        assertThrows(() => lent.at(index), TypeError, "was transferred");
      }
    }
  });
}

async function assertMisfit({ open, fails }, type, value, kind, words) {
  const zero = convert(type, 0);
  const [r, source] = open([zero, value, zero], { type });
  const error = await fails(() => r.at(2), kind, words);
  expect(error.message).toContain(`at index 1: ${type.name} holds`);
  assertStrictEquals(await fails(() => r.at(1)), error);
  assertEquals([await r.at(0), r.evaluated, r.exhausted], [zero, 1, false]);
  assertEquals([source.pulls, source.returns], [2, 1]);
  await r.close();
  assertEquals(source.returns, 1);
}

contract(
  "an integer type holds its range and nothing else",
  async (subject) => {
    for (const [type, min, max] of [...INTEGERS, ...BIGINTS]) {
      const [r] = subject.open([min, max], { type });
      assertSame(await take(r, 2), [min, max]);
      const one = convert(type, 1);
      for (const value of [min - one, max + one]) {
        await assertMisfit(
          subject,
          type,
          value,
          RangeError,
          `from ${min} to ${max}`,
        );
      }
    }
    for (const [type] of INTEGERS) {
      for (const value of [1.5, NaN, Infinity, 2 ** 32 + 1]) {
        await assertMisfit(subject, type, value, RangeError, `store ${value} `);
      }
      const [r] = subject.open([-0], { type });
      assertSame([await r.at(0), await r.at(0)], [0, 0]);
    }
  },
);

contract(
  "a float type rounds, the same on first read and on replay",
  async (subject) => {
    const values = [0.1, -0, NaN, Infinity, -Infinity, 1e-320, 65504];
    for (const [type, round, tooBig] of FLOATS) {
      const [r] = subject.open(values, { type });
      assertSame(await take(r, values.length), values.map(round));
      assertSame(await take(r.fork(0), values.length), values.map(round));
      for (const value of tooBig ? [tooBig, -tooBig] : []) {
        await assertMisfit(subject, type, value, RangeError, "do not overflow");
      }
    }
  },
);

contract("no type coerces a value", async (subject) => {
  const trap = { valueOf: () => 1 };
  for (const type of TYPES) {
    const other = type.name.startsWith("Big") ? [1, "1 "] : [1n, "1n "];
    for (
      const [value, shown] of [
        ["1", '"1"'],
        [null, "null"],
        [undefined, "undefined"],
        [true, "true"],
        [trap, "[object Object]"],
        other,
      ]
    ) {
      await assertMisfit(subject, type, value, TypeError, `store ${shown}`);
    }
  }
});

contract(
  "a misfit at a growth step or a chunk edge loses nothing",
  async ({ open, fails }) => {
    for (const index of [0, 8, CHUNK - 1, CHUNK]) {
      const values = range(0, index);
      const [r] = open([...values, -1], { type: Uint16Array });
      await fails(
        () => r.at(index),
        RangeError,
        `Cannot store -1 at index ${index}`,
      );
      assertSame(await r.slice(), values);
    }
  },
);

contract("type must be a built-in typed array constructor", ({ open }) => {
  class IntArray extends Float32Array {}
  for (
    const type of [
      Array,
      DataView,
      Buffer,
      IntArray,
      "Uint8Array",
      null,
      new Uint8Array(1),
    ]
  ) {
    assertThrows(() => open([], { type }), TypeError, "such as Float64Array");
  }
});

test("type converts each byte, and does not reinterpret them", () => {
  const bytes = new Uint8Array(Float32Array.of(1.5).buffer);
  const floats = Reiterator.fromChunks([bytes], { type: Float32Array });
  assertEquals(floats.read(Infinity), Float32Array.from(bytes));
});
