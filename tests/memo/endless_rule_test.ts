import { assertEquals, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import { memo, Reiterator } from "../../mod.ts";
import { naturals, test } from "../helpers.ts";

const heights = [20, 30, 10, 40, 25];
const rule = (n, self) => self.at(n - 1) + heights[n - 1];
const ADVICE = /A rule never ends, but a generator can/;

test("a rule that reaches the limit is told that it never ends", () => {
  const reads = [
    (m) => m.bisect(500),
    (m) => m.slice(0, Infinity),
    (m) => m.at(99),
    (m) => [...m],
  ];
  for (const options of [{}, { type: Float64Array }, { history: 50 }]) {
    for (const read of reads) {
      const totals = memo(rule, { prefix: [0], limit: 20, ...options });
      const { message } = assertThrows(() => read(totals), RangeError, "limit");
      expect(message).toMatch(ADVICE);
    }
  }
});

test("a source that reaches the limit hears nothing of that", () => {
  for (const make of [memo, (...args) => new Reiterator(...args)]) {
    const sequence = make(naturals(), { limit: 9 });
    const { message } = assertThrows(() => sequence.at(9), RangeError, "limit");
    expect(message).not.toMatch(ADVICE);
  }
});

test("undefined does not end a rule", () => {
  const m = memo((n) => heights[n]);
  assertEquals([m.has(99), m.exhausted, m.size], [true, false, undefined]);
});
