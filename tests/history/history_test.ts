import { assert, assertEquals, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import { EvictedError } from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  contract,
  flatten,
  naturals,
  range,
  survivors,
  take,
  test,
  tracked,
} from "../helpers.ts";

contract(
  "oldest trails the furthest index, by exactly history",
  async ({ open, fails }) => {
    for (const history of [0, 1, 3, CHUNK]) {
      const [r, source] = open(naturals(), { history });
      for (const oldest of [1, 127, CHUNK - 1, CHUNK + 1, 2 * CHUNK]) {
        r.index = oldest + history - 1;
        assertEquals([(await r.next()).value, r.oldest], [
          oldest + history - 1,
          oldest,
        ]);
        assertEquals(source.pulls, oldest + history);
        r.index = oldest;
        assertEquals([r.oldest, await r.at(oldest)], [oldest, oldest]);
        await fails(
          () => r.at(oldest - 1),
          EvictedError,
          `oldest readable index is ${oldest}`,
        );
      }
    }
  },
);

contract(
  "every read and seek below oldest is evicted",
  async ({ open, fails }) => {
    const [r, source] = open(naturals(), { history: 3 });
    await take(r, 10);
    for (
      const read of [
        () => r.at(6),
        () => r.has(6),
        () => r.peek(-4),
        () => r.slice(6),
        () => r.chunks(6, 10).next(),
        () => r.gather([7, 6]),
        () => r.gather([99, 6]),
      ]
    ) {
      await fails(
        read,
        EvictedError,
        "index 6: history is 3, so the oldest readable index is 7",
      );
    }
    for (
      const move of [() => r.index = 6, () => r.restart(), () => r.fork(6)]
    ) {
      assertThrows(move, EvictedError);
    }
    assertEquals([r.recall(6), r.recall(7), await r.peek(-11)], [
      undefined,
      7,
      undefined,
    ]);
    assertEquals([
      await r.slice(),
      await flatten(r.chunks()),
      await r.slice(2, 2),
    ], [[7, 8, 9], [7, 8, 9], []]);
    assertEquals([r.index, r.evaluated, source.pulls], [10, 10, 10]);
  },
);

test("EvictedError is a RangeError with its own name", () => {
  expect(new EvictedError("x")).toBeInstanceOf(RangeError);
  assertEquals(`${new EvictedError("x")}`, "EvictedError: x");
});

contract(
  "lookahead is never dropped, and does not move oldest",
  async ({ open }) => {
    const [r] = open(naturals(), { history: 0 });
    assertEquals([await r.peek(3 * CHUNK), r.oldest], [3 * CHUNK, 0]);
    assertSame(await take(r, 3 * CHUNK), range(0, 3 * CHUNK));
  },
);

contract("reaching the end does not move oldest", async ({ open }) => {
  const [r] = open("ab", { history: 1 });
  await take(r, 5);
  assertEquals([r.oldest, await r.at(1)], [1, "b"]);
});

contract(
  "a fork starts with its parent's oldest, and holds it",
  async ({ open }) => {
    const [r] = open(naturals(), { history: 2 });
    await take(r, 5);
    const [behind, ahead] = [r.fork(3), r.fork(9)];
    assertEquals([behind.oldest, ahead.oldest], [3, 7]);
    r.index = 3 * CHUNK;
    await r.next();
    assertSame(await behind.slice(), range(3, 3 * CHUNK + 1));
  },
);

contract(
  "a closed fork reads only what the open cursors hold",
  async ({ open, fails }) => {
    const [r] = open(naturals(), { history: 1 });
    const fork = r.fork();
    await fork.close();
    await fork.close();
    assertEquals([await take(fork, 3), fork.oldest, fork.recall(2)], [
      [0, 1, 2],
      2,
      2,
    ]);
    r.index = 9;
    assertEquals([fork.oldest, await fork.at(8), fork.fork(8).oldest], [
      8,
      8,
      8,
    ]);
    await fails(() => fork.next(), EvictedError, "index 3");
    await fails(() => fork.gather([7]), EvictedError, "index 7");
    assertEquals([fork.index, fork.recall(7)], [3, undefined]);
  },
);

contract(
  "pieces that the cursor has left behind are evicted",
  async ({ open, fails }) => {
    const [r] = open(naturals(), { history: 0 });
    await r.at(2 * CHUNK);
    const pieces = r.chunks();
    await pieces.next();
    r.index = CHUNK + 1;
    await fails(() => pieces.next(), EvictedError);
  },
);

contract(
  "a long skip stays within a small limit, with every kind of value",
  async ({ open }) => {
    const kinds = [[(i) => i], [(i) => i, Int32Array], [String], [
      (i) => i % (2 * CHUNK + 5) ? i : "text",
    ]];
    for (const [make, type] of kinds) {
      const [r, source] = open(naturals().map(make), {
        history: 5,
        limit: 6,
        type,
      });
      r.index = 4 * CHUNK + 3;
      await r.next();
      assertSame(
        await r.slice(),
        range(4 * CHUNK - 1, 4 * CHUNK + 4).map(make),
      );
      assertEquals([r.evaluated, source.pulls], [4 * CHUNK + 4, 4 * CHUNK + 4]);
    }
  },
);

contract(
  "values are released as a cursor skips, walks or is closed",
  async ({ open }) => {
    const refs = [];
    const [r] = open(tracked(refs), { history: 10 });
    r.index = 2000;
    await r.next();
    assert(await survivors(refs) < 300, "after a skip");

    await r.peek(2000);
    for (let i = 0; i < 2000; i++) await r.next();
    assert(await survivors(refs) < 300, "after a walk over lookahead");

    const fork = r.fork();
    r.index += 2000;
    await r.next();
    assert(await survivors(refs) > 2000, "while a fork holds them");
    await fork.close();
    assert(await survivors(refs) < 300, "after the fork is closed");
  },
);

contract("whole chunks are released", async ({ open }) => {
  const [r] = open(naturals(), { history: 0, type: Int32Array });
  await r.at(CHUNK);
  const refs = await Array.fromAsync(
    r.chunks(),
    (piece) => new WeakRef(piece.buffer),
  );
  assertEquals(await survivors(refs), 2);
  r.index = CHUNK;
  assertEquals(await survivors(refs), 1);
});

contract("indexes past 2^32 are right", async ({ build }) => {
  const block = new Uint8Array(1 << 24);
  const r = build(
    (function* () {
      for (let n = 0;; n++) {
        block[0] = n % 251;
        block[block.length - 1] = n % 241;
        yield block;
      }
    })(),
    { type: Uint8Array, history: 1 },
  );
  for (const n of [128, 256, 257]) {
    const index = n * 2 ** 24;
    r.index = index;
    const expected = Uint8Array.of((n - 1) % 241, n % 251);
    assertEquals([(await r.get()).value, await r.peek(-1)], [
      expected[1],
      expected[0],
    ]);
    assertEquals([
      await r.slice(index - 1, index + 1),
      await r.gather([index - 1, index]),
    ], [expected, expected]);
  }
}, ({ inBlocks, isAsync }) => inBlocks && !isAsync);

contract(
  "the last chunk's values are released too, when it is full",
  async ({ open }) => {
    const refs = [];
    const [r] = open(tracked(refs), { history: 0 });
    await r.has(CHUNK - 1);
    r.index = CHUNK;
    assert(await survivors(refs) < 300);
    assertEquals(await r.has(CHUNK), true);
  },
);

contract(
  "a closed fork reads only from its own oldest",
  async ({ open, fails }) => {
    const [first] = open(naturals(), { history: 1 });
    const fork = first.fork(5);
    await fork.close();
    assertEquals([await first.at(3), fork.oldest, await fork.at(4)], [3, 4, 4]);
    await fails(() => fork.at(3), EvictedError);
    await take(first, 7);
    await fails(() => fork.at(5), EvictedError);
    assertEquals([fork.oldest, await fork.at(6)], [6, 6]);
  },
);
