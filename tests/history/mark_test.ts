import { assert, assertEquals, assertThrows } from "@std/assert";
import { AsyncReiterator, EvictedError, recurrence } from "../../mod.ts";
import {
  CHUNK,
  contract,
  manual,
  naturals,
  range,
  survivors,
  take,
  test,
  tracked,
} from "../helpers.ts";

/** Moves the cursor to each index, and makes a mark there. */
function marksAt(r, indexes) {
  return indexes.map((index) => (r.index = index, r.mark()));
}

contract("a cursor goes back to a mark from any distance", async ({ open }) => {
  const [r, source] = open(naturals(), { history: 2 });
  await take(r, 10);
  {
    using mark = r.mark();
    assertEquals([mark.index, source.pulls], [10, 10]);
    await r.read(2 * CHUNK);
    await take(r, 100);
    r.index = mark.index;
    assertEquals([r.oldest, await r.peek(-2)], [8, 8]);
  }
  // How far it went under the mark does not count.
  assertEquals([r.oldest, await take(r, 500)], [8, range(10, 510)]);
  assertEquals(r.oldest, 508);
});

contract("marks close in any order, and the lowest counts", ({ open }) => {
  const [r] = open(naturals(), { history: 1 });
  const [a, twin, b, c] = marksAt(r, [10, 10, 20, 30]);
  r.index = 40;
  const oldest = [b, a, a, twin, c].map((mark) => (mark.close(), r.oldest));
  assertEquals(oldest, [9, 9, 9, 29, 39]);
});

contract("oldest never passes a cursor that is below its marks", async (
  { open },
) => {
  const [r] = open(naturals(), { history: 0 });
  const [low] = marksAt(r, [0, 20]);
  r.index = 5;
  low.close();
  assertEquals([r.oldest, await take(r, 5), r.oldest], [5, range(5, 10), 10]);
  await take(r, 50);
  assertEquals(r.oldest, 20);
});

contract("a mark does not bring oldest down", ({ open }) => {
  const [r] = open(naturals(), { history: 5 });
  marksAt(r, [20])[0].close();
  marksAt(r, [16]);
  assertEquals(r.oldest, 15);
});

contract("a mark belongs to one cursor", async ({ open }) => {
  const [r] = open(naturals(), { history: 0 });
  const mark = r.mark();
  await r.read(50);
  const [here, there] = [r.fork(), r.fork(mark.index)];
  assertEquals([here.oldest, there.oldest], [50, 0]);
  mark.close();
  there.mark();
  await there.read(50);
  await there.close();
  assertEquals([r.oldest, there.oldest], [50, 50]);
});

contract("a mark is read-only, and without history does nothing", async (
  { open },
) => {
  const [r] = open("abc");
  await r.next();
  const mark = r.mark();
  assertThrows(() => mark.index = 0, TypeError);
  mark.close();
  assertEquals([mark.index, r.oldest, await r.at(0)], [1, 0, "a"]);
  assertEquals([`${mark}`, Deno.inspect(mark)], [
    "[object Mark]",
    "Mark { index: 1 }",
  ]);
});

contract("closing a mark frees what it kept", async ({ open }) => {
  for (const isRewound of [false, true]) {
    const refs = [];
    const [r] = open(tracked(refs), { history: 0 });
    const mark = r.mark();
    for (let i = 0; i < 1000; i++) await r.next();
    assertEquals(await survivors(refs), 1000);
    if (isRewound) r.index = 0;
    mark.close();
    while (r.index < 900) await r.next();
    assert(await survivors(refs.slice(0, 800)) === 0, "They are still held");
    await r.close();
  }
});

contract("an error about limit names an open mark", async ({ open, fails }) => {
  const [r] = open(naturals(), { history: 0, limit: 10 });
  const [mark] = marksAt(r, [3, 5]);
  const fork = r.fork(12);
  fork.mark();
  await fails(() => fork.at(99), RangeError, "a mark at index 12 is still");
  await r.read(8);
  for (const cursor of [r, fork]) {
    await fails(() => cursor.at(13), RangeError, "a mark at index 3 is still");
  }
  mark.close();
  assertEquals(await r.at(14), 14);
  await fails(() => r.at(15), RangeError, "a mark at index 5 is still");
});

contract(
  "an error about limit names no mark that holds nothing",
  async ({ open, fails }) => {
    const [r] = open(naturals(), { history: 9, limit: 10 });
    const closed = r.fork();
    closed.mark();
    await closed.close();
    marksAt(r, [5]);
    r.index = 0;
    for (const cursor of [r, closed]) {
      await fails(() => cursor.at(99), RangeError, "move the cursor on");
    }
  },
);

contract(
  "an EvictedError names mark(), if that could help",
  async ({ open }) => {
    const [r] = open(naturals(), { history: 0 });
    const closed = r.fork();
    await closed.close();
    r.index = 5;
    assertThrows(
      () => r.restart(),
      EvictedError,
      "history option, or call mark()",
    );
    const { message } = assertThrows(() => closed.restart(), EvictedError);
    assert(!message.includes("mark"));
  },
);

test("a mark comes after a read that waits", async () => {
  const source = manual();
  const r = new AsyncReiterator(source, { history: 0 });
  const reads = [r.next()];
  const mark = r.mark();
  reads.push(r.read(2));
  for (const value of "abc") await source.give(value);
  await Promise.all(reads);
  assertEquals([mark.index, r.oldest, r.recall(1)], [1, 1, "b"]);
});

test("on a recurrence, a mark keeps nothing, and the error says so", () => {
  const make = (options) => recurrence((n) => n, { history: 2, ...options });
  const r = make().values();
  r.read(9);
  assert(!assertThrows(() => r.restart()).message.includes("mark"));
  using mark = r.mark();
  r.read(9);
  assertThrows(() => r.index = mark.index, EvictedError, "A mark keeps no");

  const replayed = make({ checkpoint: 4 }).values();
  using start = replayed.mark();
  replayed.read(99);
  replayed.index = start.index;
  assertEquals(replayed.read(2), [0, 1]);
});
