// A stack overflow can strike at any call. So each read is tried with ever more
// room, from none, and whatever state it leaves must be a true one.

import { assert, assertEquals } from "@std/assert";
import {
  AsyncReiterator,
  memo,
  multiNth,
  multiNthAsync,
  Reiterator,
} from "../mod.ts";
import { naturals, range, settled, test } from "./helpers.ts";

/** Reads one new sequence at each depth, on the way back from an overflow. */
async function nearTheLimit(make, read) {
  // Compiling a function takes far more stack than running it.
  await read(make());
  const trials = range(0, 100).map(() => ({ sequence: make() }));
  let i = 0;
  (function dive() {
    try {
      dive();
    } catch {
      // This is the limit.
    }
    if (i === trials.length) return;
    const trial = trials[i++];
    try {
      trial.value = read(trial.sequence);
    } catch (error) {
      trial.error = error;
    }
  })();
  await Promise.all(trials.map(async (trial) => {
    try {
      trial.value = await trial.value;
    } catch (error) {
      trial.error = error;
    }
    if (trial.error && !isOverflow(trial.error)) throw trial.error;
  }));
  assert(trials[0].error && !trials.at(-1).error, "The depths miss the limit");
  return trials;
}

const isOverflow = (error) => /call stack/.test(error.message);

/** The read must end, with the right values or with the overflow itself. */
async function assertTrue(sequence, start) {
  const stalled = settled().then(() => "stalled");
  try {
    const values = await Promise.race([sequence.slice(start, 300), stalled]);
    assertEquals([...values], range(start, 300));
  } catch (error) {
    if (!isOverflow(error)) throw error;
  } finally {
    await stalled;
  }
}

const OPTIONS = [{}, { history: 2 }, { type: Int32Array, prefix: [] }];
const READS = [(r) => r.next(), (r) => r.at(20), (r) => r.slice(0, 280)];

for (const Class of [Reiterator, AsyncReiterator]) {
  test(`${Class.name}: an overflow in a read leaves a true state`, async () => {
    for (const options of OPTIONS) {
      for (const read of READS) {
        const make = () => new Class(naturals(), options);
        const trials = await nearTheLimit(make, read);
        await Promise.all(trials.map(async ({ sequence, value }) => {
          await assertTrue(sequence, sequence.oldest);
          assertEquals(sequence.index, value?.done === false ? 1 : 0);
        }));
      }
    }
  });
}

test("a recurrence that overflows the stack says so ever after", async () => {
  const trials = await nearTheLimit(() => memo((n) => n), READS[1]);
  await Promise.all(trials.map(({ sequence }) => assertTrue(sequence, 0)));
});

test("after an overflow, a pick goes on from its place or ends", async () => {
  for (const pick of [multiNth, multiNthAsync]) {
    const trials = await nearTheLimit(() => pick(naturals(), [3, 4]), READS[0]);
    for (const { sequence, error } of trials) {
      const stalled = settled().then(() => "stalled");
      const { value, done } = await Promise.race([sequence.next(), stalled]);
      assert(error ? done || value === 3 : value === 4);
      await stalled;
    }
  }
});
