import {
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import fc from "fast-check";
import {
  AsyncReiterator,
  EvictedError,
  memo,
  recurrence,
  Reiterator,
} from "../../mod.ts";
import { inMemory, watched } from "../checkpoint/helpers.ts";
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

const BYTES = { type: Uint8Array };

function blocksOf(values, size) {
  return range(0, Math.ceil(values.length / size))
    .map((i) => values.slice(i * size, (i + 1) * size));
}

contract("indexOf pulls to the answer, and does not move", async ({ open }) => {
  const [r, source] = open("a,b,c");
  assertEquals([await r.indexOf(","), source.pulls, r.index], [1, 2, 0]);
  r.index = 2;
  assertEquals([await r.indexOf(","), await r.indexOf(",", 0)], [3, 1]);
  assertEquals([await r.indexOf("a"), r.exhausted, r.index], [-1, true, 2]);
  assertEquals(await r.indexOf("a", 99), -1);
});

contract("a predicate sees each value once, in order", async ({ open }) => {
  const [r] = open("abcde");
  await r.has(2);
  const seen = [];
  const found = await r.indexOf((...args) => seen.push(args.join()) > 2, 1);
  assertEquals([found, seen], [3, ["b,1", "c,2", "d,3"]]);
  assertStrictEquals(await r.indexOf(() => true, -0), 0);
});

contract("a bad search is refused before any pull", async ({ open, fails }) => {
  for (
    const [options, args, ErrorClass, words] of [
      [{}, [NaN], RangeError, "Number.isNaN"],
      [{ type: Float32Array }, [NaN], RangeError, "Number.isNaN"],
      [BYTES, ["\n"], TypeError, "so give its code, 10"],
      [BYTES, ["\r\n"], TypeError, "Uint8Array holds numbers"],
      [BYTES, [10n], TypeError, "Number(…) makes one"],
      [BYTES, [], TypeError, "Cannot search for undefined"],
      [{ type: BigInt64Array }, [10], TypeError, "holds bigints"],
      [{}, [1, -1], RangeError, "Cannot start at index -1"],
      [{}, [1, "1"], TypeError, "Cannot start at"],
      [{ history: 1 }, [1, 3], EvictedError, "readable index is 4"],
    ]
  ) {
    const [r, source] = open(naturals(), options);
    r.index = 5;
    await fails(() => r.indexOf(...args), ErrorClass, words);
    assertEquals(source.pulls, 0);
  }
});

contract("an error is never taken for -1", async ({ open, fails }) => {
  const [r] = open(failing([1, 2], "lost"));
  await fails(() => r.indexOf(() => Promise.resolve()), TypeError, "promise");
  assertEquals(await thrownBy(() => r.indexOf(3)), "lost");
  assertEquals(await r.indexOf(2), 1);
  const [endless] = open(naturals(), { limit: 9, history: 0 });
  await fails(() => endless.indexOf(-1), RangeError, "limit is 9");
});

contract("a predicate that moves the cursor reads no released slot", async (
  { open, fails },
) => {
  const [r] = open(naturals(), { history: 0 });
  await r.has(99);
  const leap = (value) => value === 0 && r.index ? true : void (r.index = 90);
  await fails(() => r.indexOf(leap), EvictedError);
});

test("a spare or released slot never matches", () => {
  for (const type of [undefined, Uint8Array, Float64Array]) {
    for (const history of [Infinity, 0, 300]) {
      for (const length of EDGES.filter((length) => length > 2)) {
        // An unused slot holds 0, and in a ring, a 2 may lie ahead of the last 1.
        const ones = Array(length).fill(1);
        const r = Reiterator.fromChunks([ones.map(() => 2), ones], {
          type,
          history,
        });
        r.read(length);
        assertEquals([r.indexOf(0), r.indexOf(2)], [-1, -1]);
      }
    }
  }
});

test("indexOf agrees with an array's, whatever the values and targets", () => {
  const TARGETS = [0, -0, 1, -1, 0.1, 1.5, 255, 256, 257, 2 ** 32, Infinity];
  const ODD = [undefined, null, "1", 1n, 0.1, -0, 2 ** 32];
  const TYPES = [undefined, Uint8Array, Uint8ClampedArray, Float32Array];
  fc.assert(
    fc.property(
      fc.constantFrom(...EDGES),
      fc.array(fc.tuple(fc.nat(), fc.constantFrom(...ODD)), { maxLength: 3 }),
      fc.constantFrom(...TYPES, Float16Array),
      fc.constantFrom(1, 7, 5000, 2 * CHUNK),
      fc.nat(),
      (length, odd, type, size, start) => {
        const values = Array(length).fill(255);
        for (const [place, value] of length ? odd : []) {
          const fits = type?.name.startsWith("Float") ? 0.1 : 1;
          values[place % length] = type ? fits : value;
        }
        const stored = (type ?? Array).from(values);
        const blocks = blocksOf(values, size);
        for (const history of [Infinity, 0]) {
          const r = Reiterator.fromChunks(blocks, { type, history });
          r.index = start % (length + 1);
          for (const target of type ? TARGETS : [...TARGETS, ...ODD]) {
            const expected = [...stored].indexOf(target, r.index);
            assertEquals(r.indexOf(target), expected);
          }
        }
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});

test("a walk from one delimiter to the next finds them all", async () => {
  const lengths = fc.array(fc.nat(400), { minLength: 20, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(
      lengths,
      fc.integer({ min: 1, max: 200 }),
      fc.constantFrom(Reiterator, AsyncReiterator),
      fc.constantFrom(undefined, Uint8Array),
      async (lengths, size, Class, type) => {
        const values = lengths.flatMap((n) => [...Array(n).fill(1), 10]);
        const blocks = blocksOf(values, size);
        const r = Class.fromChunks(blocks, { type, history: 0 });
        const seen = [];
        for (let found; (found = await r.indexOf(10)) >= 0;) {
          seen.push((await r.read(found + 1 - r.index)).length - 1);
        }
        assertEquals(seen, lengths);
      },
    ),
    { seed: 1 },
  );
});

test("values that arrive one at a time are not searched again", async () => {
  const { indexOf } = Uint8Array.prototype;
  let searched = 0;
  Uint8Array.prototype.indexOf = function (target, from) {
    searched += this.length - from;
    return indexOf.call(this, target, from);
  };
  try {
    for (const Class of [Reiterator, AsyncReiterator]) {
      const r = new Class(Array(5000).fill(1), BYTES);
      assertEquals(await r.indexOf(2), -1);
    }
  } finally {
    delete Uint8Array.prototype.indexOf;
  }
  assertEquals(searched > 0 && searched < 5000, true);
});

test("a waiting search starts where the cursor was, and holds its values", async () => {
  const source = manual();
  const r = new AsyncReiterator(source, { history: 0 });
  const searches = [r.indexOf(undefined), r.indexOf(7), r.bisect(9)];
  r.index = 1000;
  for (const value of [5, 6, 7, undefined, 9]) await source.give(value);
  assertEquals(await Promise.all(searches), [3, 2, 4]);
  const last = assertRejects(() => r.indexOf(7), Error, "closed");
  await r.close();
  await last;
});

test("a waiting search of blocks starts where the cursor was", async () => {
  const source = manual();
  const r = AsyncReiterator.fromChunks(source, { history: 0 });
  const search = r.indexOf("b");
  r.index = 1000;
  await source.give(["a", "b", "c"]);
  await r.close();
  assertEquals(await search, 1);
});

test("a Memo searches from oldest, and a rule's history moves on", () => {
  assertEquals(memo("abca").indexOf("a", 1), 3);
  const squares = recurrence((n) => n * n, { history: 2, limit: 3 });
  assertEquals([squares.indexOf(1e10), squares.oldest], [1e5, 1e5 - 2]);
  assertEquals(squares.indexOf(() => true), 1e5 - 2);
});

test("with checkpoint, a search computes each stretch once", () => {
  const { m, costOf } = watched();
  assertEquals(costOf(() => assertEquals(m.indexOf(199), 199)), 199);
  assertEquals(inMemory(m).includes(55), false);
  assertEquals(costOf(() => assertEquals(m.indexOf(55, 20), 55)), 40);
  assertEquals(m.indexOf((value) => value % 77 === 76, 100), 153);
  assertThrows(() => m.indexOf(NaN), RangeError, "NaN");
});

test("a search of a transferred chunk says so", () => {
  const r = new Reiterator([1, 2], BYTES);
  const [{ buffer }] = r.chunks(0, 2);
  buffer.transfer();
  assertThrows(() => r.indexOf(2), TypeError, "transferred");
});

contract("an object as the target is only compared", async ({ open }) => {
  const { proxy, revoke } = Proxy.revocable([], {});
  revoke();
  assertEquals(await open([1, 2])[0].indexOf(proxy), -1);
});
