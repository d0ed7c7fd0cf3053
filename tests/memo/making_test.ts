// `memo` picks a class with a quicker `at` for some options. That must not
// show, so the plain `at` must give the same answers there.

import { assertEquals, assertThrows } from "@std/assert";
import { memo } from "../../mod.ts";
import { CHUNK, test } from "../helpers.ts";

const borrowing = (m) => ({ at: memo([]).at.bind(m) });

const INDEXES = [3, 1000, 999, 0, 2 * CHUNK, 2 * CHUNK - 2, CHUNK, -1, 0.5];

function answers(sequence) {
  return INDEXES.map((index) => {
    try {
      return sequence.at(index);
    } catch (error) {
      return `${error}`;
    }
  });
}

test("the plain at answers as the quicker one does", () => {
  const rule = (n) => n % 251;
  for (const type of [undefined, Uint8Array, Float64Array]) {
    for (const history of [undefined, 2, CHUNK + 9]) {
      for (const oldest of history ? [0, 999] : [0]) {
        const options = { type, history, oldest };
        assertEquals(
          answers(borrowing(memo(rule, options))),
          answers(memo(rule, options)),
        );
      }
    }
  }
  const replaying = memo(rule, { history: 2, checkpoint: 100 });
  assertEquals(answers(borrowing(replaying)), answers(memo(rule)));
});

test("the plain at notices a transferred buffer", () => {
  const m = memo((n) => n, { type: Int32Array });
  const [{ buffer }] = m.chunks(0, 4);
  buffer.transfer();
  assertThrows(() => borrowing(m).at(1), TypeError, "transferred");
});

test("options that change as they are read give no wrong value", () => {
  const changes = { history: [undefined, 2], type: [undefined, Int32Array] };
  for (const [name, values] of Object.entries(changes)) {
    for (let reads of [0, 1]) {
      const options = { type: Int32Array };
      Object.defineProperty(options, name, { get: () => values[reads++ % 2] });
      assertEquals(memo((n) => n, options).at(1000), 1000);
    }
  }
});
