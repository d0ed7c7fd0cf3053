import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { Comparison } from "../../src/plain/compare.ts";
import { range, test } from "../helpers.ts";
import { property } from "../model/property.ts";
import { chainOf, GRAPH, objectsIn, spoil } from "./graphs.ts";

const compare = (saved, now) => new Comparison().of(saved, now);

property(
  "equal data agrees, and a change to any part of it differs",
  500,
  GRAPH,
  fc.nat(),
  fc.nat(),
  (make, which, place) => {
    const [saved, now] = [make(), make()];
    assertEquals(compare(saved, now), undefined);
    const objects = objectsIn(now);
    if (!spoil(objects[which % objects.length], place)) return;
    assert(compare(saved, now) && compare(now, saved));
  },
);

test("a difference has its path and both values", () => {
  const sparse = (value) => Object.assign([], { 9: value });
  for (
    const [saved, now, words] of [
      [{ a: [0, { b: 0 }] }, { a: [0, { b: -0 }] }, ".a[1].b 0 -0"],
      [{}, { a: 1 }, ".a undefined 1"],
      [{ a: {} }, { a: null }, ".a [object Object] null"],
      [[1], [1, 2], " Array(1) Array(2)"],
      [[1, 2], [1], " Array(2) Array(1)"],
      [{}, [], " [object Object] Array(0)"],
      [Int8Array.of(1), Uint8Array.of(1), " Int8Array(1) Uint8Array(1)"],
      [new Map([["k", 1]]), new Map([["k", 2]]), '.get("k") 1 2'],
      [new Map([[1, 1]]), new Map([[2, 1]]), ".keys() 1 2"],
      [new Set([1, 2]), new Set([2, 1]), ".values() 1 2"],
      [new Date(1), new Date(2), ".getTime() 1 2"],
      [sparse(1), sparse(2), "[9] 1 2"],
      [new Array(2), new Array(3), ".keys() 2 3"],
      [new Array(1), [1], " sparse Array(0) Array(1)"],
      [chainOf(9, 1), chainOf(9, 2), `…${".before".repeat(8)} 1 2`],
    ]
  ) assertEquals(Object.values(compare(saved, now)).join(" "), words);
});

test("any other object is compared by its own enumerable fields", () => {
  class Point {
    #hidden = Math.random();
    constructor(x) {
      this.x = x;
      Object.defineProperty(this, "id", { value: this.#hidden });
    }
  }
  class Row extends Array {}
  assertEquals(compare(new Point(1), new Point(1)), undefined);
  assertEquals(compare({ x: 1 }, new Point(1)), undefined);
  assertEquals(compare(new Point(1), new Point(2)).path, ".x");
  assertEquals(compare(Row.of(1), Row.of(2)).path, "[0]");
});

test("a reader's field, a function, a symbol and a getter do not count", () => {
  const make = () => ({
    f: () => {},
    list: [Symbol(), new Set([() => {}])],
    [Symbol()]: Math.random(),
    get next() {
      throw new Error("A getter was called");
    },
  });
  assertEquals(compare({ label: "seen" }, {}), undefined);
  assertEquals(compare(make(), make()), undefined);
  assertEquals(compare({}, { f() {} }), undefined);
});

test("an object equals itself, with no look inside", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  assertEquals(compare({ proxy }, { proxy }), undefined);
  assertEquals(compare(proxy, proxy), undefined);
});

test("no chain, cycle, sharing or hole makes a comparison slow or deep", () => {
  assertEquals(compare(chainOf(300_000, 1), chainOf(300_000, 2)).now, "2");
  const ring = (length) => {
    const first = {};
    return first.before = chainOf(length - 1, first);
  };
  // These two have 10^10 pairs of nodes.
  assertEquals(compare(ring(100_000), ring(100_001)), undefined);
  const doubling = () => range(0, 200).reduce((x) => [x, x], []);
  assertEquals(compare(doubling(), doubling()), undefined);
  assertEquals(
    compare(new Array(2 ** 32 - 1), new Array(2 ** 32 - 1)),
    undefined,
  );
});

test("an object that one side shares is compared with each of its twins", () => {
  const shared = { x: 1 };
  for (const apart of [[{ x: 1 }, { x: 2 }], [{ x: 2 }, { x: 1 }]]) {
    assert(
      compare(apart, [shared, shared]) && compare([shared, shared], apart),
    );
  }
  assertEquals(compare([{ x: 1 }, { x: 1 }], [shared, shared]), undefined);
});

test("a tag does not decide whether an object is a Map", () => {
  class Level {
    [Symbol.toStringTag] = "Map";
    constructor(x) {
      this.x = x;
    }
  }
  class Counter extends Map {
    [Symbol.toStringTag] = "Counter";
  }
  assertEquals(compare(new Level(1), new Level(2)).path, ".x");
  assertEquals(
    compare(new Counter([[1, 1]]), new Counter([[1, 2]])).path,
    ".get(1)",
  );
});
