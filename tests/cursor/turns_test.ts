// A member that moves an asynchronous cursor must take its turn: it moves the
// cursor when it is called, and not when its values come. Otherwise a call that
// overlaps it starts from the wrong index.
//
// The members are found on the class, so a new one is tested without being listed.

import { assert, assertEquals, assertRejects } from "@std/assert";
import { AsyncReiterator } from "../../mod.ts";
import { contract, range, test } from "../helpers.ts";

/** Each member is tried with all of these, and must accept at least one. */
const ARGUMENTS = [
  [],
  [0],
  [3],
  [1, 4],
  [[4, 2]],
  // A member may move while a predicate holds, or until it does.
  [(value) => value < 3],
  [(value) => value >= 3],
];

/** `close` rejects the reads that wait, so it never takes a turn. */
const MEMBERS = Object.entries(
  Object.getOwnPropertyDescriptors(AsyncReiterator.prototype),
)
  .filter(([name, { value }]) => value && !/^(constructor|close)$/.test(name))
  .map(([name]) => name);

/** Calls a member. If that gives an iterator, it takes one step too. */
async function call(cursor, name, args) {
  const result = cursor[name](...args);
  return await (result?.next && result !== cursor ? result.next() : result);
}

/** What the `next()` calls around a member give, and where the cursor ends. */
async function movesOf(cursor, name, args, before, overlap) {
  const steps = [...range(0, before).map(() => "next"), name, "next"];
  const calls = [];
  for (const [i, step] of steps.entries()) {
    const outcome = call(cursor, step, i === before ? args : []).then(
      (result) => i === before ? "accepted" : result,
      (error) => error.name,
    );
    calls.push(overlap ? outcome : await outcome);
  }
  return [...await Promise.all(calls), cursor.index];
}

/** Calls that overlap must move a cursor as they do when each is awaited. */
async function assertTakesItsTurn(make, name) {
  let isAccepted = false;
  for (const args of ARGUMENTS) {
    // The short sequence ends while the calls wait.
    for (const length of [2, 20]) {
      for (const before of [0, 1, 2]) {
        const [inTurn, atOnce] = await Promise.all(
          [false, true].map((overlap) =>
            movesOf(make(range(0, length)), name, args, before, overlap)
          ),
        );
        assertEquals(atOnce, inTurn, `${name}(${args}) is out of turn`);
        isAccepted ||= inTurn.includes("accepted");
      }
    }
  }
  assert(isAccepted, `Add arguments that ${name} accepts to ARGUMENTS`);
}

for (const name of MEMBERS) {
  contract(`${name} takes its turn among waiting reads`, async ({ open }) => {
    for (const history of [Infinity, 20]) {
      await assertTakesItsTurn((values) => open(values, { history })[0], name);
    }
  }, ({ isAsync }) => isAsync);
}

test("a member that moves only after it has waited is caught", async () => {
  class Skipper extends AsyncReiterator {
    async skipFromThen(count) {
      await this.has(this.index + count);
      this.index = Math.min(this.index + count, this.evaluated);
    }
    async skipFromNow(count) {
      const end = this.index + count;
      await this.has(end);
      this.index = Math.min(end, this.evaluated);
    }
    async skipWhile(holds) {
      const start = this.index;
      let end = start;
      while (await this.has(end) && holds(await this.at(end))) end++;
      if (end > start) this.index = end;
    }
    async skipInTurn(count) {
      await this.read(count);
    }
  }
  const make = (values) => new Skipper(values);
  for (const name of ["skipFromThen", "skipFromNow", "skipWhile"]) {
    await assertRejects(() => assertTakesItsTurn(make, name), Error, "of turn");
  }
  await assertTakesItsTurn(make, "skipInTurn");
});
