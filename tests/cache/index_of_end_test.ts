import { assertEquals, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import fc from "fast-check";
import {
  AsyncReiterator,
  memo,
  recurrence,
  Reiterator,
  simulation,
} from "../../mod.ts";
import { watched } from "../checkpoint/helpers.ts";
import {
  CHUNK,
  contract,
  failing,
  manual,
  naturals,
  range,
  test,
  thrownBy,
} from "../helpers.ts";
import { BYTES, CASES, cutAt } from "./near_misses.ts";

const ADVICE = "give indexOf an end";

function inBuffer(text, target, start, end) {
  const found = text.indexOf(target, start);
  return found < end ? found : -1;
}

/** The shortest beginning of `text` after which no bytes could change the answer. */
function lengthNeeded(text, target, start, end) {
  if (start >= end) return 0;
  return range(0, text.length).find((length) => {
    const known = text.subarray(0, length);
    if (inBuffer(known, target, start, end) >= 0) return true;
    return !range(start, end).some((i) =>
      known.subarray(i).every((byte, k) => byte === target[k])
    );
  }) ?? text.length;
}

test("with an end, the answer is a Buffer's, wherever the blocks are cut", async () => {
  await fc.assert(
    fc.asyncProperty(CASES, fc.nat(3), async ({ text, target }, start) => {
      const places = range(0, text.length + 1);
      const found = text.indexOf(target, start);
      const ends = found < 0
        ? [text.length >> 1, text.length, text.length + 1]
        : [found, found + 1, found + target.length];
      for (const cuts of [places, ...places.map((place) => [place])]) {
        for (const Class of [Reiterator, AsyncReiterator]) {
          for (const end of ends) {
            const r = Class.fromChunks(cutAt(text, cuts), BYTES);
            assertEquals(
              await r.indexOf(target, start, end),
              inBuffer(text, target, start, end),
            );
          }
        }
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("every end gives a Buffer's answer among cached values, for each kind of target", async () => {
  await fc.assert(
    fc.asyncProperty(CASES, fc.nat(9), async ({ text, target }, start) => {
      const [byte] = target;
      const targets = [
        [target, target],
        [byte, byte],
        [(value) => value === byte, byte],
      ];
      for (const Class of [Reiterator, AsyncReiterator]) {
        const r = Class.fromChunks([text], BYTES);
        await r.has(text.length);
        r.index = start;
        for (const end of range(0, text.length + 2)) {
          for (const [ours, theirs] of targets) {
            assertEquals(
              await r.indexOf(ours, undefined, end),
              inBuffer(text, theirs, start, end),
            );
          }
        }
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("with an end, a search pulls only until the answer is certain", async () => {
  const makers = [
    (text) => new Reiterator(text.values(), BYTES),
    (text) => new AsyncReiterator(text.values(), BYTES),
    (text) => memo(text.values(), BYTES),
    ...[{}, { history: 1 }, { history: 1, checkpoint: 3 }].map(
      (options) => (text) =>
        recurrence((n) => text[n], { ...BYTES, ...options, size: text.length }),
    ),
  ];
  await fc.assert(
    fc.asyncProperty(
      CASES,
      fc.nat(3),
      fc.nat(),
      async ({ text, target }, start, place) => {
        const end = place % (text.length + 2);
        for (const make of makers) {
          for (const given of [target, target[0]]) {
            const row = given === target ? target : target.subarray(0, 1);
            const r = make(text);
            assertEquals([await r.indexOf(given, start, end), r.evaluated], [
              inBuffer(text, row, start, end),
              lengthNeeded(text, row, start, end),
            ]);
          }
        }
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

contract("a predicate sees no value from the end on", async ({ open }) => {
  const [r] = open(naturals());
  await r.has(9);
  const seen = [];
  assertEquals(await r.indexOf((n) => !seen.push(n), 2, 5), -1);
  assertEquals(seen, [2, 3, 4]);
});

contract("an error is thrown only if the answer depends on it", async (
  { open },
) => {
  const [r] = open(failing([1, 2], "lost"), BYTES);
  assertEquals(await thrownBy(() => r.indexOf([2, 3], 0, 2)), "lost");
  assertEquals(await thrownBy(() => r.indexOf(3, 0, 3)), "lost");
  assertEquals([await r.indexOf([2, 3], 0, 1), await r.indexOf(3, 0, 2)], [
    -1,
    -1,
  ]);
});

contract("a bad end is refused, even if the target is at hand", async (
  { open, fails },
) => {
  const [r] = open(naturals());
  await r.has(9);
  for (const end of [-1, 5.5, NaN, -Infinity, 2 ** 53]) {
    await fails(() => r.indexOf(0, 0, end), RangeError, "Cannot end at index");
  }
  for (const end of ["5", 5n, null, {}, Symbol()]) {
    await fails(() => r.indexOf(0, 0, end), TypeError, "Cannot end at index");
  }
});

test("a waiting search gives up as soon as it has reached its end", async () => {
  const source = manual();
  const r = AsyncReiterator.fromChunks(source, { ...BYTES, history: 0 });
  const answers = [];
  for (const end of [1, 2]) {
    r.indexOf([1, 2, 3], 0, end).then((found) => answers.push([end, found]));
  }
  await source.give([0, 1]);
  assertEquals(answers, [[1, -1]]);
  await source.give([2, 3]);
  assertEquals(answers, [[1, -1], [2, 1]]);
});

test("with checkpoint, a search replays no stretch from its end on", () => {
  const { m, costOf } = watched({ type: Int32Array, stretches: 1 });
  m.at(199);
  for (const target of [-1, [-1, -1]]) {
    m.at(100);
    assertEquals(costOf(() => assertEquals(m.indexOf(target, 20, 30), -1)), 10);
  }
});

test("a search does not touch the cached values far past its end", () => {
  const m = memo(new Uint8Array(2 * CHUNK), BYTES);
  m.has(2 * CHUNK);
  // From here on, a look at the second chunk throws.
  const [{ buffer }] = m.chunks(CHUNK, CHUNK + 1);
  buffer.transfer();
  for (const target of [1, [1, 1], Array(20).fill(1)]) {
    assertEquals(
      [m.indexOf(target, 0, 99), m.values().indexOf(target, 0, 99)],
      [-1, -1],
    );
  }
});

test("a search of a simulation fills no block from its end on", () => {
  const m = simulation(() => {}, { state: {}, blockSize: 10 });
  assertEquals([m.indexOf(1, 0, 20), m.evaluated], [-1, 20]);
});

contract("a search that meets the limit is told to give an end", async (
  { open },
) => {
  for (const history of [undefined, 0]) {
    const [r] = open(naturals(), { limit: 9, history });
    const { message } = await thrownBy(() => r.indexOf(-1));
    expect(message).toContain(ADVICE);
    expect(message).not.toContain("move the cursor");
    assertEquals(await r.indexOf(-1, 0, 9), -1);
    for (const read of [() => r.at(99), () => r.bisect(99)]) {
      expect((await thrownBy(read)).message).not.toContain(ADVICE);
    }
  }
});

test("a search of a rule that meets the limit is told to give an end", () => {
  for (const options of [{}, { history: 1, checkpoint: 4 }]) {
    const m = recurrence((n) => n, { limit: 50, ...options });
    assertThrows(() => m.indexOf(-1), RangeError, ADVICE);
  }
});
