import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import { reiterate, Reiterator } from "../../mod.ts";
import {
  contract,
  counted,
  DONE,
  naturals,
  range,
  take,
  test,
} from "../helpers.ts";

contract("building, printing, forking and moving pull nothing", ({ open }) => {
  const [r, source] = open(naturals());
  Deno.inspect(r);
  r.index = 1e6;
  r.fork(5e6).index = 3;
  r.restart();
  r.indexed();
  r.chunks(0, Infinity);
  assertEquals([r.evaluated, r.exhausted, r.size, r.oldest], [
    0,
    false,
    undefined,
    0,
  ]);
  assertEquals(source.pulls, 0);
});

contract("next advances, and stays at the end", async ({ open }) => {
  const [r, source] = open("ab");
  assertEquals(await r.next(), { value: "a", done: false });
  assertEquals([r.index, source.pulls], [1, 1]);
  assertEquals(await r.next(), { value: "b", done: false });
  assertEquals([r.exhausted, source.pulls], [false, 2]);
  assertEquals([await r.next(), await r.next()], [DONE, DONE]);
  assertEquals([r.index, r.exhausted, r.size, source.pulls], [2, true, 2, 3]);
});

contract(
  "index seeks forwards, backwards and past the end",
  async ({ open }) => {
    const [r, source] = open("abcde");
    r.index = 3;
    assertEquals([(await r.next()).value, source.pulls], ["d", 4]);
    r.index -= 3;
    assertEquals([(await r.next()).value, source.pulls], ["b", 4]);
    r.index = 99;
    assertEquals([await r.next(), r.index, source.pulls], [DONE, 99, 6]);
    r.restart();
    assertEquals([await take(r, 2), source.pulls], [["a", "b"], 6]);
    r.index = -0;
    assertStrictEquals(r.index, 0);
    assertStrictEquals(r.fork(-0).index, 0);
  },
);

contract("get shows the cursor without moving it", async ({ open }) => {
  const [r, source] = open(["a", undefined]);
  assertEquals(await r.get(), { index: 0, value: "a" });
  assertEquals([r.index, source.pulls], [0, 1]);
  r.index = 1;
  assertEquals(await r.get(), { index: 1, value: undefined });
  r.index = 2;
  assertStrictEquals(await r.get(), undefined);
});

contract("peek looks both ways without moving", async ({ open }) => {
  const [r, source] = open("abcde");
  r.index = 2;
  assertEquals([await r.peek(-3), source.pulls], [undefined, 0]);
  assertEquals([await r.peek(-2), source.pulls], ["a", 1]);
  assertEquals([await r.peek(), source.pulls], ["c", 3]);
  assertEquals([await r.peek(2), source.pulls], ["e", 5]);
  assertEquals([await r.peek(3), r.index], [undefined, 2]);
  assertStrictEquals(await r.peek(Number.MAX_SAFE_INTEGER), undefined);
});

contract("forks move alone and share one cache", async ({ open, Class }) => {
  const [r, source] = open(naturals());
  await take(r, 2);
  const [here, ahead] = [r.fork(), r.fork(4)];
  expect(here).toBeInstanceOf(Class);
  assertEquals([await take(ahead, 2), await take(here, 3)], [[4, 5], [
    2,
    3,
    4,
  ]]);
  assertEquals([r.index, here.index, ahead.index], [2, 5, 6]);
  assertEquals([r.evaluated, source.pulls], [6, 6]);
});

contract(
  "indexed goes on from the cursor and advances it",
  async ({ open }) => {
    const [r, source] = open("abcd");
    r.index = 1;
    const items = r.indexed();
    assertEquals((await items.next()).value, { index: 1, value: "b" });
    assertEquals([r.index, source.pulls], [2, 2]);
    r.index = 3;
    assertEquals(await Array.fromAsync(items), [{ index: 3, value: "d" }]);
    assertEquals(r.index, 4);
  },
);

contract(
  "a loop goes on from the cursor, and leaving it is harmless",
  async ({ open }) => {
    const [r, source] = open(range(0, 6));
    for await (const value of r) if (value === 1) break;
    for await (const _ of r.indexed()) break;
    for await (const _ of r.chunks()) break;
    assertEquals([r.index, source.pulls, source.returns], [3, 3, 0]);
    assertEquals(await Array.fromAsync(r), [3, 4, 5]);
  },
);

test("the built-in helpers work, and do not close the source", () => {
  const source = counted(naturals());
  const r = reiterate(source);
  expect(r).toBeInstanceOf(Iterator);
  expect(r).toBeInstanceOf(Reiterator);
  const [first, second] = r;
  assertEquals([first, second], [0, 1]);
  assertEquals(r.map((x) => x * 10).take(2).toArray(), [20, 30]);
  assertEquals(r.find((x) => x > 5), 6);
  assertEquals(r.indexed().take(1).toArray(), [{ index: 7, value: 7 }]);
  assertEquals([source.pulls, source.returns], [8, 0]);
});

test("reiterate passes its options on", () => {
  assertEquals(reiterate([2], { prefix: [1] }).toArray(), [1, 2]);
  assertThrows(() => reiterate([], { limit: -1 }), RangeError);
});

contract("no falsy offset passes for 0", async ({ open, fails }) => {
  const [r] = open("abc");
  await r.has(2);
  for (const bad of [null, false, "", 0n]) {
    await fails(() => r.peek(bad), TypeError, "offset");
  }
  await fails(() => r.peek(NaN), RangeError, "offset NaN");
  assertEquals(await r.peek(-0), "a");
});
