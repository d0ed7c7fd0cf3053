// Wherever a caller may give 0, it may give -0, and nobody can tell afterwards.

import { assertStrictEquals } from "@std/assert";
import { increasing, memo, multiNth, nth } from "../../mod.ts";
import { contract, failing, flatten, test, thrownBy } from "../helpers.ts";
import { assertAgrees } from "../model/property.ts";

/** Each gets a sequence, a zero, and a predicate that notes what it is given. */
const READS = [
  (r, zero) => r.at(zero),
  (r, zero) => r.has(zero),
  (r, zero) => r.recall(zero),
  (r, zero) => r.slice(zero, 1),
  (r, zero) => r.slice(zero, zero),
  (r, zero) => flatten(r.chunks(zero, 1)),
  (r, zero) => r.gather([zero]),
  (r, zero) => r.gather([1, zero]),
  (r, zero) => r.bisect(zero),
  (r, _, passes) => r.bisect(passes),
  (r, zero) => r.indexOf(1, zero),
  async (r, zero) => [await r.has(1), await r.indexOf(1, zero)],
  (r, zero, passes) => r.indexOf(passes, zero),
];
const MOVES = [
  (r, zero) => r.peek(zero),
  (r, zero) => r.read(zero),
  (r, zero) => (r.index = zero, r.mark().index),
  (r, zero) => (r.index = zero, r.get()),
  (r, zero) => r.fork(zero).indexed().next(),
  (r, zero) => r.fork(zero).oldest,
];

/** `make` gets the zero too, and a function that notes its arguments. */
async function assertAlike(make, read) {
  const logs = [];
  for (const zero of [-0, 0]) {
    const log = [];
    const note = (...args) => log.push(args);
    const r = make(zero, note);
    note(await read(r, zero, note), r.index, r.oldest, r.evaluated);
    logs.push(log);
  }
  assertAgrees(...logs, `${read}`);
}

test("a rule, a predicate and a result of a Memo never get -0", async () => {
  const reads = [
    ...READS,
    ...MOVES.map((move) => (m, zero) => move(m.values(), zero)),
    nth,
    (m, zero) => [...multiNth(m, [zero])],
  ];
  for (
    const options of [
      () => ({}),
      () => ({ type: Float64Array }),
      () => ({ history: 2 }),
      (zero) => ({ history: 2, oldest: zero, capacity: zero }),
      (zero) => ({ history: zero, oldest: zero, checkpoint: 4 }),
    ]
  ) {
    const make = (zero, note) => memo((n) => (note(n), n + 1), options(zero));
    for (const read of reads) await assertAlike(make, read);
  }
});

contract("a predicate and a result never get -0", async ({ open }) => {
  for (const read of [...READS, ...MOVES]) {
    await assertAlike(() => open([1, 2])[0], read);
    await assertAlike((zero) => open([1, 2], { history: zero })[0], read);
  }
});

contract(
  "reopen never gets -0",
  ({ open }) =>
    assertAlike(() => open(failing([], "lost"))[0], async (r, zero, note) => {
      await thrownBy(() => r.at(zero));
      return r.retry((index) => (note(index), []));
    }),
);

test("increasing gives 0 for -0", () => {
  assertStrictEquals(increasing([-0])[0], 0);
});
