import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { memo, recurrence } from "../../mod.ts";
import { counted, naturals, test } from "../helpers.ts";

test("recurrence makes the Memo that memo makes", () => {
  const rule = (n, self) => (self.at(n - 1) + n) % 200;
  for (const more of [{}, { type: Uint8Array }, { history: 1, oldest: 9 }]) {
    const [ours, same] = [recurrence, memo].map((make) =>
      make(rule, { prefix: [3], ...more })
    );
    assertStrictEquals(
      Object.getPrototypeOf(ours),
      Object.getPrototypeOf(same),
    );
    assertEquals([ours.at(99), ours.slice()], [same.at(99), same.slice()]);
  }
});

test("anything but a rule is pointed to memo, and left untouched", () => {
  const source = counted("abc");
  for (const bad of [source, [1], "abc", naturals(), memo([]), 5, undefined]) {
    assertThrows(() => recurrence(bad), TypeError, "an iterable, use memo");
  }
  assertEquals([source.pulls, source.returns], [0, 0]);
  assertThrows(() => recurrence(naturals), TypeError, "the result to memo");
});
