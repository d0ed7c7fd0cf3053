// Runs each step of a program on a Memo, and on another that is its oracle.

import { assertEquals } from "@std/assert";
import { multiNth, multiNthAsync, nth } from "../../mod.ts";
import { Cursor } from "./model.ts";
import { locate, outcome } from "./operations.ts";
import { assertAgrees } from "./property.ts";

const stateOf = ({ index, oldest, evaluated, exhausted, size }) => (
  { index, oldest, evaluated, exhausted, size }
);

/** What the operations need beside a Memo. Its first fork is the Memo itself. */
export const sideOf = (m, spec, reopen) => ({
  pick: multiNth,
  pickAsync: multiNthAsync,
  nth,
  retry: (r) => r.retry(reopen),
  piece: (r) => Cursor.prototype.piece.call(r),
  spec,
  forks: [m, m.values()],
  begun: [],
  marks: [],
});

/** Runs `operation` on fork `which` of both sides. The oracle is the second. */
export async function compareStep(sides, which, operation, { name, places }) {
  const { forks, spec } = sides[1];
  const state = { ...stateOf(forks[which]), sequence: { spec } };
  state.index ??= state.oldest;
  const at = places.map((place) => locate(place, state));
  const outcomes = [];
  for (const side of sides) {
    outcomes.push(await outcome(() => operation(side.forks[which], at, side)));
  }
  assertAgrees(...outcomes, `${name}(${at})`);
  assertEquals(...sides.map(({ forks }) => forks.map(stateOf)));
}
