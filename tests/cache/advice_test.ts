// Each error as the person most likely to meet it reads it.

import { assertRejects, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import { AsyncReiterator, memo, Reiterator } from "../../mod.ts";
import { contract, naturals, take, test } from "../helpers.ts";

test("a rule that reads before the start is told of base cases", () => {
  const other = memo((n) => n);
  for (const options of [{}, { type: Int8Array }, { history: 1 }]) {
    for (
      const rule of [
        (n, self) => self.at(n - 1) + 1,
        (n, self) => self.slice(n - 2, n).length,
        (n, self) => self.gather([n - 1])[0],
        (n) => other.at(n) + other.at(n - 1),
      ]
    ) {
      const { message } = assertThrows(() => memo(rule, options).at(3));
      expect(message).toContain("needs a base case, or the prefix option");
    }
  }
  const own = memo((n, self) => self.at(n - 1) + 1);
  expect(assertThrows(() => own.at(3)).message).not.toMatch(/\bend\b/);
  assertThrows(() => other.at(-1), RangeError, "no known end to count from");
});

test("a loop that reaches the limit is told of history", () => {
  const options = { limit: 9 };
  for (
    const sequence of [
      new Reiterator(naturals(), options),
      memo(naturals(), options),
      memo((n) => n, options),
    ]
  ) {
    const { message } = assertThrows(() => [...sequence], RangeError);
    expect(message).toContain(
      "a Reiterator or a recurrence the history option",
    );
    expect(message).not.toContain("Infinity");
  }
});

contract("a far look ahead is told to move", async ({ open, fails }) => {
  const [r] = open(naturals(), { history: 0, limit: 9 });
  await fails(() => r.at(99), RangeError, "or move the cursor on");
});

contract("a fork that is held back is told of tee", async ({ open, fails }) => {
  const [r] = open(naturals(), { history: 0, limit: 9 });
  await fails(() => r.fork(9).next(), RangeError, "by tee() and not by fork()");
});

contract("an evicted read is told what would help", async ({ open, fails }) => {
  const [r] = open(naturals(), { history: 0 });
  const [branch] = r.tee(1);
  await take(branch, 3);
  await fails(() => branch.at(0), RangeError, "raise the history option");
  await fails(() => r.next(), RangeError, "closed or split by tee()");
});

test("a rule that loops over itself is told of slice", () => {
  const sums = memo((_, self) => [...self].length);
  assertThrows(() => sums.at(0), RangeError, "which slice() gives");
});

test("blocks stored as values are told of fromChunks", async () => {
  const type = Uint8Array;
  await using bytes = new AsyncReiterator(new Response("a").body, { type });
  await assertRejects(() => bytes.next(), TypeError, "use fromChunks");
  const first = (value) => () => new Reiterator([value], { type }).next();
  assertThrows(first([1]), TypeError, "use fromChunks");
  assertThrows(first(256), RangeError, "change the type option");
});

test("a rule given to a Reiterator is told of memo", () => {
  assertThrows(() => new Reiterator((n) => n), TypeError, "wrap it in memo");
  const { message } = assertThrows(() => memo(naturals), TypeError);
  expect(message).not.toContain("memo");
});

contract("text or bare bytes are told how to be a block", async (subject) => {
  const { open, openItems, fails } = subject;
  const buffer = new ArrayBuffer(2);
  for (
    const [block, advice] of [
      ["ab", "spread the string"],
      ["ab", "or encode it"],
      [buffer, "view its bytes"],
      [new DataView(buffer), "view its bytes"],
    ]
  ) {
    await fails(() => openItems([block])[0].next(), TypeError, advice);
    assertThrows(() => open([], { prefix: block }), TypeError, advice);
  }
  const { message } = await fails(() => open([])[0].gather("01"), TypeError);
  expect(message).not.toContain("spread");
}, ({ inBlocks }) => inBlocks);
