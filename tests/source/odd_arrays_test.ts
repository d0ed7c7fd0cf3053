// Arrays that are not what they seem: subclassed, transferred or foreign.

import { assertEquals, assertThrows } from "@std/assert";
import { runInNewContext } from "node:vm";
import {
  AsyncReiterator,
  increasing,
  memo,
  multiNth,
  nth,
  Reiterator,
} from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  contract,
  naturals,
  range,
  test,
} from "../helpers.ts";

class Vec3 extends Float32Array {
  constructor(x, y, z) {
    super([x, y, z]);
  }
}

/** Its members lie, or throw. */
class Sealed extends Uint8Array {
  get length() {
    return 1;
  }
  get buffer() {
    throw new Error("Not for you");
  }
}

class Pair extends Array {
  constructor(a, b) {
    super();
    this.push(a, b);
  }
}

const SUBCLASSED = [
  [() => new Vec3(10, 20, 30), [10, 20, 30]],
  [() => new Sealed([1, 2, 3]), [1, 2, 3]],
  [() => new Pair(4, 5), [4, 5]],
];

contract(
  "a subclass is read by its elements, in every role",
  async ({ build, inBlocks }) => {
    for (const [make, values] of SUBCLASSED) {
      for (const type of [undefined, Float32Array, Uint8Array]) {
        // Off by one, so that a copy has to be split at each growth step.
        const blocks = range(0, 3000).map(make);
        const expected = [0, ...blocks.flatMap(() => values)];
        for (const limit of inBlocks ? [2, Infinity] : []) {
          const r = build(blocks, { type, limit, history: 0, prefix: [0] });
          assertSame(await Array.fromAsync(r), expected);
        }
        assertSame(await build([], { type, prefix: make() }).slice(), values);
        if (!inBlocks) {
          assertSame(
            await build(make(), { type }).read(9),
            values,
          );
        }
      }
      const r = build(inBlocks ? [range(0, 40)] : range(0, 40));
      assertSame(await r.gather(make()), values);
    }
  },
);

function detached() {
  const array = Uint8Array.of(1, 2);
  array.buffer.transfer();
  return array;
}

contract(
  "a detached array does not pass for an empty one",
  async ({ build, fails, inBlocks }) => {
    assertThrows(() => build(detached()), TypeError, "transferred");
    assertThrows(
      () => build([], { prefix: detached() }),
      TypeError,
      "transferred",
    );
    await fails(() => build([]).gather(detached()), TypeError, "transferred");
    assertEquals(await build([], { prefix: new Uint8Array() }).has(0), false);

    const array = Uint8Array.of(1, 2);
    const r = inBlocks ? build([[1], array]) : build(array);
    await r.at(0);
    array.buffer.transfer();
    assertEquals(r.size, undefined);
    await fails(() => r.at(1), TypeError, "transferred");
    assertEquals([await r.at(0), r.exhausted], [1, false]);
  },
);

test("picking from or by a detached array fails", () => {
  for (
    const use of [
      () => nth(detached(), 0),
      () => multiNth([1], detached()),
      () => increasing(detached()),
    ]
  ) assertThrows(use, TypeError, "transferred");
});

contract(
  "after a view is transferred, each read says so",
  async ({ open, fails }) => {
    for (
      const type of [
        Uint8Array,
        Int16Array,
        Int32Array,
        Float32Array,
        Float64Array,
        BigInt64Array,
      ]
    ) {
      for (const length of [5, 8, 300]) {
        const convert = type === BigInt64Array ? BigInt : Number;
        const [r] = open(naturals().map((i) => convert(i % 99)), { type });
        await r.at(length - 1);
        (await r.chunks().next()).value.buffer.transfer();
        assertThrows(() => r.recall(0), TypeError, "was transferred");
        for (
          const read of [
            () => r.at(0),
            () => r.next(),
            () => r.peek(1),
            () => r.read(2),
            () => r.gather([1]),
            () => r.bisect(1),
            () => r.chunks().next(),
            () => r.at(length),
          ]
        ) await fails(read, TypeError, "chunks() was transferred");
        assertEquals(r.index, 0);
      }
    }
  },
);

test("a transfer spoils only the memory that it took", () => {
  const r = new Reiterator(Int32Array.from(range(0, 7 * CHUNK)), {
    type: Int32Array,
  });
  const [piece] = r.chunks(5 * CHUNK, Infinity);
  piece.buffer.transfer();
  assertThrows(() => r.slice(), TypeError, "was transferred");
  assertEquals([r.at(7), r.at(6 * CHUNK)], [7, 6 * CHUNK]);
});

test("a byte stream that takes a view cannot cause a wrong value", async () => {
  const r = Reiterator.fromChunks([Uint8Array.of(1), Uint8Array.of(2)], {
    type: Uint8Array,
  });
  const [piece] = r.chunks(0, 1);
  await new ReadableStream({ type: "bytes", start: (c) => c.enqueue(piece) })
    .cancel();
  assertThrows(() => r.at(1), TypeError, "was transferred");
});

test("an array from another realm has a size", async () => {
  for (const code of ["[1, 2, 3]", "Uint8Array.of(1, 2, 3)"]) {
    for (
      const open of [
        memo,
        (s) => new Reiterator(s),
        (s) => new AsyncReiterator(s),
      ]
    ) {
      const r = open(runInNewContext(code));
      assertEquals([r.size, r.evaluated, await r.at(2)], [3, 0, 3]);
    }
  }
});
