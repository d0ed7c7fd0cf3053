// Which of the sources that have failed `retry` takes again.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { Readable } from "node:stream";
import {
  AsyncReiterator,
  memo,
  multiNth,
  multiNthAsync,
  reiterate,
  Reiterator,
} from "../../mod.ts";
import { DONE, failing, settled, test, thrownBy } from "../helpers.ts";

const BYTES = { type: Uint8Array };
const waiting = (...args) => new AsyncReiterator(...args);

/** Each fails at index 2: by its own error, or by a value that does not fit. */
const FAULTS = [() => failing([1, 2], new Error("Lost")), () => [1, 2, -1, 4]];

function* generator(values) {
  yield* values;
}
async function* asyncGenerator(values) {
  yield* values;
}

const SYNC = {
  "a generator": generator,
  "an iterator helper": (values) => generator(values).map((x) => x),
  "a pick": (values) => multiNth(values, [0, 1, 2, 3]),
  "an iterable that has one generator"(values) {
    const only = generator(values);
    return { [Symbol.iterator]: () => only };
  },
};
const ASYNC = {
  "an async generator": asyncGenerator,
  "an async pick": (values) => multiNthAsync(values, [0, 1, 2, 3]),
  "a web stream": (values) => ReadableStream.from(generator(values)),
  "a Node stream": (values) =>
    Readable.from(asyncGenerator(values), { highWaterMark: 0 }),
  "an async iterable that has one generator"(values) {
    const only = asyncGenerator(values);
    return { [Symbol.asyncIterator]: () => only };
  },
};

for (const [name, wrap] of Object.entries({ ...SYNC, ...ASYNC })) {
  test(`retry refuses ${name} that failed, now or earlier`, async () => {
    for (const make of name in SYNC ? [reiterate, memo, waiting] : [waiting]) {
      for (const fault of FAULTS) {
        const source = wrap(fault());
        const r = make(source, BYTES);
        for (const next of [failing([], "lost again"), [3, 4]]) {
          const error = await thrownBy(() => r.slice(0, 4));
          assertThrows(() => r.retry(() => source), TypeError, "make a new");
          assertEquals(await thrownBy(() => r.slice(0, 4)), error);
          assert(!source.locked && r.retry(() => next));
        }
        assertEquals([...await r.slice(0, 9)], [1, 2, 3, 4]);
      }
    }
    await settled();
  });
}

test("retry takes an old source that can go on", async () => {
  for (const make of [reiterate, memo, waiting]) {
    const values = [1, -1, 2].values();
    const byHand = { next: () => values.next(), return: () => DONE };
    const list = [1, -1];
    const anew = { [Symbol.iterator]: () => generator(list.splice(0)) };
    const cursor = new Reiterator(failing([1], "lost"));
    for (
      const [source, mend] of [
        [byHand],
        [[1, -1, 2].values()],
        [anew, () => list.push(2)],
        [cursor, () => cursor.retry(() => [2])],
      ]
    ) {
      const r = make(source, BYTES);
      await thrownBy(() => r.at(1));
      mend?.();
      assert(r.retry(() => source));
      assertEquals([...await r.slice(0, 9)], [1, 2]);
    }
  }
});
