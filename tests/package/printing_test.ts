import { assertEquals } from "@std/assert";
import { expect } from "@std/expect";
import { inspect } from "node:util";
import { memo, Reiterator } from "../../mod.ts";
import { contract, naturals, take, test } from "../helpers.ts";

const ONE_LINE = { breakLength: Infinity, compact: true };

contract(
  "printing shows the cursor, the counts and the first values",
  async ({ open, Class }) => {
    const [r, source] = open(naturals(), { history: 10 });
    await take(r, 12);
    for (const print of [Deno.inspect, inspect]) {
      assertEquals(
        print(r, ONE_LINE).replace(/\s+/g, " "),
        `${Class.name} { index: 12, oldest: 2, evaluated: 12, exhausted: false, ` +
          "first: [ 2, 3, 4, 5, 6, 7, 8, 9 ] }",
      );
    }
    r.index = 99;
    expect(Deno.inspect(r)).toContain("first: []");
    assertEquals(source.pulls, 12);
  },
);

test("a Memo prints without a cursor", () => {
  const m = memo([1, 2, 3]);
  m.at(0);
  assertEquals(
    Deno.inspect(m, ONE_LINE),
    "Memo { evaluated: 1, exhausted: false, size: 3, first: [ 1 ] }",
  );
});

test("a sequence that holds itself still prints", () => {
  const r = new Reiterator(naturals().map(() => r));
  r.at(0);
  expect(Deno.inspect(r)).toContain("first: [Array]");
});

test("a prototype, an heir and a Proxy print as an empty object", () => {
  const cursor = new Reiterator("a");
  const memos = [{}, { type: Int8Array }, { history: 1, checkpoint: 9 }]
    .map((options) => memo(Number, options));
  for (const object of [...memos, cursor, cursor.mark()]) {
    const name = object[Symbol.toStringTag];
    for (const print of [Deno.inspect, inspect]) {
      expect(print(Object.getPrototypeOf(object))).toContain(name);
      for (const other of [Object.create(object), new Proxy(object, {})]) {
        assertEquals(print(other), `${name} {}`);
      }
    }
  }
});
