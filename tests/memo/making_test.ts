// `memo` picks a class with a quicker `at` for some options. A Memo that was made
// any other way must give the same answers.

import { assertEquals, assertThrows } from "@std/assert";
import { memo } from "../../mod.ts";
import { CHUNK, test } from "../helpers.ts";

const Memo = memo([]).constructor;
class Subclass extends Memo {}

const MAKERS = [
  (...args) => new Memo(...args),
  (...args) => new Subclass(...args),
  (...args) => ({ at: Memo.prototype.at.bind(memo(...args)) }),
];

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

test("a Memo from its constructor, or a borrowed at, answers as memo does", () => {
  const rule = (n) => n % 251;
  for (const type of [undefined, Uint8Array, Float64Array]) {
    for (const history of [undefined, 2, CHUNK + 9]) {
      for (const oldest of history ? [0, 999] : [0]) {
        const options = { type, history, oldest };
        for (const make of MAKERS) {
          assertEquals(
            answers(make(rule, options)),
            answers(memo(rule, options)),
          );
        }
      }
    }
  }
});

test("with checkpoint, a Memo answers alike however it is made", () => {
  const args = [(n) => n % 251, { history: 2, checkpoint: 100 }];
  for (const make of MAKERS) {
    assertEquals(answers(make(...args)), answers(memo(args[0])));
  }
});

test("a Memo from its constructor notices a transferred buffer", () => {
  const m = new Memo((n) => n, { type: Int32Array });
  const [{ buffer }] = m.chunks(0, 4);
  buffer.transfer();
  assertThrows(() => m.at(1), TypeError, "transferred");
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
