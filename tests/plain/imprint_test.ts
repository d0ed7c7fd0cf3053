import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { Imprint } from "../../src/plain/imprint.ts";
import { range, test } from "../helpers.ts";
import { property } from "../model/property.ts";
import { assertSameGraph, chainOf, GRAPH, objectsIn, spoil } from "./graphs.ts";

property(
  "an imprint sees a change to any part, and recalls what was there",
  500,
  GRAPH,
  fc.nat(),
  fc.nat(),
  (make, which, place) => {
    const values = make();
    const imprint = new Imprint([values]);
    assertEquals(imprint.findChange(), undefined);
    const objects = objectsIn(values);
    const isSpoiled = spoil(objects[which % objects.length], place);
    assertEquals(imprint.findChange() !== undefined, isSpoiled);
    assertSameGraph(imprint.takeCopies([values]), [make()]);
    assertEquals(imprint.findChange(), undefined);
  },
);

const LARGE = {
  array: () => range(0, 5000),
  typed: () => new Float64Array(5000),
  sparse: () => [].concat(new Array(1), range(0, 5000)),
  object: () => Object.fromEntries(range(0, 5000).map((i) => [`k${i}`, i])),
  map: () => new Map(range(0, 5000).entries()),
};

test("an imprint has the first thousand parts of a large object", () => {
  for (const [name, make] of Object.entries(LARGE)) {
    for (const place of [0, 999, 4000]) {
      const value = make();
      const [first, second] = [new Imprint([value]), new Imprint([value])];
      assert(first.takeCopies([value])[0] === value, name);
      spoil(value, place);
      const isSeen = place < 1000;
      assertEquals(second.findChange() !== undefined, isSeen, name);
      assertEquals(first.findChange() !== undefined, isSeen, name);
    }
  }
});

test("an imprint goes breadth first, and stops in a long chain", () => {
  const value = { chain: chainOf(1e5), pos: { x: 1 } };
  const imprint = new Imprint([value]);
  let node = value.chain;
  for (let i = 0; i < 2000; i++) node = node.before;
  node.before = 0;
  assertEquals(imprint.findChange(), undefined);
  value.pos.x++;
  assertEquals(imprint.findChange(), ".pos.x");
});

test("to add a field is no change, but to delete one or to add an element is", () => {
  const changeBy = (change) => {
    const value = { list: [1], x: 1 };
    const imprint = new Imprint([value]);
    change(value);
    return imprint.findChange();
  };
  assertEquals(changeBy((value) => value.y = value.list.y = 1), undefined);
  assertEquals(changeBy((value) => delete value.x), ".x");
  assertEquals(changeBy((value) => value.list.push(2)), ".list");
});

test("the parts of all the objects count towards the thousand", () => {
  const rows = range(0, 100).map(() => range(0, 100));
  const imprint = new Imprint([rows]);
  rows[9][0]++;
  assertEquals(imprint.findChange(), undefined);
  rows[8][99]++;
  assertEquals(imprint.findChange(), "[8][99]");
});
