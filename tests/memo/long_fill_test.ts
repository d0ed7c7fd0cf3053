// A fill takes different paths for early and late indexes, and a read for one
// array and for chunks. Each must behave like the other.

import { assertEquals, assertThrows } from "@std/assert";
import { memo } from "../../mod.ts";
import { CHUNK, EDGES, test } from "../helpers.ts";

const PLACES = [5, 1023, 1024, 1500, CHUNK - 1, CHUNK, CHUNK + 1500];

test("a search calls the rule no further than its answer", () => {
  for (const place of PLACES) {
    const m = memo((n) => n);
    assertEquals([m.bisect(place), m.evaluated], [place, place + 1]);
  }
});

test("a rule that closes its Memo is not called again", () => {
  for (const place of PLACES) {
    const m = memo((n, self) => (n === place && self.close(), n));
    assertThrows(() => m.at(2 * CHUNK), Error, "closed");
    assertEquals(m.evaluated, place + 1);
  }
});

test("each type gives its first and last values at every length", () => {
  const types = [
    Int8Array,
    Int16Array,
    Int32Array,
    Float32Array,
    BigInt64Array,
  ];
  for (const type of [undefined, ...types]) {
    const rule = (n) => (type === BigInt64Array ? BigInt : Number)(n % 127);
    const m = memo(rule, { type });
    for (const last of EDGES) {
      assertEquals([m.at(last), m.at(0)], [rule(last), rule(0)]);
    }
  }
});

test("what is done to one cursor of a Memo leaves the others alone", () => {
  for (const history of [undefined, 9]) {
    const m = memo((n) => n, { history });
    const [closed, split, other] = [m, m, m].map((m) => m[Symbol.iterator]());
    closed.next();
    closed.close();
    split.index = 2;
    for (const branch of split.tee()) branch.close();
    assertEquals([other.next().value, other.peek(3), m.at(6)], [0, 4, 6]);
    assertEquals([closed.index, split.index, other.index], [1, 2, 1]);
  }
});
