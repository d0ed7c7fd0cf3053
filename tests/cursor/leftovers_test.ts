// What has been closed may be kept, and must then keep no cache alive.

import { assert, assertEquals } from "@std/assert";
import {
  AsyncReiterator,
  memo,
  multiNth,
  multiNthAsync,
  Reiterator,
} from "../../mod.ts";
import { contract, lastSurvivors, test, tracked } from "../helpers.ts";

/** `use` gets a cursor that has cached some objects, and returns what is kept. */
async function assertKeepsNothing(open, use) {
  const refs = [];
  const kept = await (async () => {
    const r = open(tracked(refs).take(9));
    await r.has(8);
    return [await use(r)];
  })();
  assertEquals([refs.length, await lastSurvivors(refs, 0)], [9, 0], `${use}`);
  assert(kept[0]);
}

async function leftEarly(iterator) {
  await iterator.next();
  await iterator.return();
  return iterator;
}

async function finished(iterator) {
  while (!(await iterator.next()).done);
  return iterator;
}

contract("a closed mark keeps no value", async ({ open }) => {
  for (const history of [Infinity, 0, 20]) {
    await assertKeepsNothing((values) => open(values, { history })[0], (r) => {
      using mark = r.mark();
      return mark;
    });
  }
});

contract("a finished iterator keeps no value", async ({ open, isAsync }) => {
  const picks = isAsync ? [multiNthAsync] : [multiNth, multiNthAsync];
  for (
    const iterate of [
      (r) => r.chunks(),
      (r) => r.indexed(),
      ...picks.flatMap((pick) => [
        (r) => pick(r, [1, 2]),
        (r) => pick(r, [2, 1], { order: "any" }),
      ]),
    ]
  ) {
    for (const end of [leftEarly, finished]) {
      await assertKeepsNothing((v) => open(v)[0], (r) => end(iterate(r)));
    }
  }
});

test("a stream that was cancelled or replaced keeps no value", async () => {
  for (const end of [(_, stream) => stream.cancel(), (r) => r.stream()]) {
    await assertKeepsNothing((v) => new AsyncReiterator(v), async (r) => {
      const stream = r.stream();
      await end(r, stream);
      return stream;
    });
  }
});

test("a closed sequence does not keep the iterator that it read", async () => {
  const wraps = [memo, (r) => new Reiterator(r), (r) => new AsyncReiterator(r)];
  for (const wrap of wraps) {
    await assertKeepsNothing((values) => new Reiterator(values), async (r) => {
      const outer = wrap(r);
      await outer.close();
      return outer;
    });
  }
});
