// Every consumer must treat an iterator as `for...of` or `for await` does: the
// same reads and calls in the same order, and the same outcome.

import { assertEquals } from "@std/assert";
import {
  AsyncReiterator,
  memo,
  multiNth,
  multiNthAsync,
  nth,
  Reiterator,
} from "../../mod.ts";
import { naturals, settled, test } from "../helpers.ts";

const boom = () => {
  throw "boom";
};

/** What each `next()` does, and what `return` is. A function is called. */
const SCRIPTS = {
  "a plain end": { steps: [[false, 1], [false, 2], [true, 3]] },
  "a done that is no boolean": { steps: [[0, 1], [undefined, 2], ["yes"]] },
  "a throw from next": { steps: [[false, 1], boom] },
  "a throw from done": { steps: [[false, 1], [boom]] },
  "a throw from value": { steps: [[false, 1], [false, boom]] },
  "a result that is no object": { steps: [[false, 1], () => 5] },
  "an early exit": {},
  "no return": { onReturn: null },
  "a return that throws": { onReturn: boom },
  "a return that is no function": { onReturn: 5 },
  "a promise as a value": {
    steps: [[false, () => Promise.resolve(1)], [true]],
  },
};
const COUNT = 3;

/** A source that follows a script, and notes all that is done to it. */
function watched({ steps = [], onReturn = () => ({}) }, isAsync, log) {
  const note = (name, what) => {
    log.push(name);
    return typeof what === "function" ? what() : what;
  };
  const method = (name, body) =>
    function (...args) {
      log.push(`${name}(${args.length}) on ${this === iterator}`);
      return isAsync ? Promise.try(body) : body();
    };
  let turn = 0;
  const next = method("next", () => {
    const step = steps[turn++] ?? [false, turn];
    return typeof step === "function" ? step() : {
      get done() {
        return note("done", step[0]);
      },
      get value() {
        return note("value", step[1]);
      },
    };
  });
  const iterator = {
    get next() {
      return note("get next", () => next);
    },
    get return() {
      log.push("get return");
      return typeof onReturn === "function"
        ? method("return", onReturn)
        : onReturn;
    },
  };
  return {
    get [isAsync ? Symbol.asyncIterator : Symbol.iterator]() {
      return note("get iterate", () => () => note("iterate", () => iterator));
    },
  };
}

function loop(values, seen) {
  for (const value of values) if (seen.push(value) === COUNT) break;
}

async function loopAsync(values, seen) {
  for await (const value of values) if (seen.push(value) === COUNT) break;
}

const SYNC = {
  Reiterator(source, seen) {
    using r = new Reiterator(source);
    loop(r, seen);
  },
  memo(source, seen) {
    using m = memo(source);
    loop(m, seen);
  },
  "a fill"(source, seen) {
    using m = memo(source);
    try {
      m.has(COUNT - 1);
    } finally {
      seen.push(...m.slice());
    }
  },
  multiNth: (source, seen) => loop(multiNth(source, naturals()), seen),
};

const ASYNC = {
  async AsyncReiterator(source, seen) {
    await using r = new AsyncReiterator(source);
    await loopAsync(r, seen);
  },
  multiNthAsync: (source, seen) =>
    loopAsync(multiNthAsync(source, naturals()), seen),
};

async function trace(consume, script, isAsync) {
  const [log, seen] = [[], []];
  try {
    await consume(watched(script, isAsync, log), seen);
  } catch (error) {
    log.push(`threw ${error.name ?? error}`);
  }
  await settled();
  return { log, seen: seen.map(String) };
}

for (
  const [consumers, native, isAsync] of [[SYNC, loop, false], [
    ASYNC,
    loopAsync,
    false,
  ], [ASYNC, loopAsync, true]]
) {
  for (const [name, consume] of Object.entries(consumers)) {
    test(`${name} reads ${isAsync ? "an async" : "a sync"} iterator as a loop does`, async () => {
      for (const [title, script] of Object.entries(SCRIPTS)) {
        // V8's `for await` closes a sync iterator that has failed. The
        // specification does not, as in `for...of`.
        const model = !isAsync && /throw from|no object/.test(title)
          ? loop
          : native;
        assertEquals(
          { title, ...await trace(consume, script, isAsync) },
          { title, ...await trace(model, script, isAsync) },
        );
      }
    });
  }
}

test("nth, blocks and indexes are read as a loop reads them", async () => {
  const steps = (wrap) => [[false, wrap(0)], [false, wrap(1)], [true]];
  for (
    const [wrap, consume] of [
      [Number, (source) => nth(source, 9)],
      [Number, (source) => [...multiNth("abc", source)]],
      [Number, (source) => [...multiNth("abc", source, { order: "any" })]],
      [Array.of, (source) => Reiterator.fromChunks(source).has(9)],
    ]
  ) {
    const script = { steps: steps(wrap) };
    assertEquals(
      (await trace(consume, script)).log,
      (await trace(loop, script)).log,
    );
  }
});

test("sources that share one result object keep their own values", async () => {
  const result = { done: false };
  const bare = (name) => ({
    next: () => Object.assign(result, { value: name }),
  });
  const iterable = (name) => ({ [Symbol.iterator]: () => bare(name) });
  for (const source of [bare, iterable]) {
    const readers = [
      new AsyncReiterator(source("a")),
      multiNthAsync(source("b"), [0]),
      new AsyncReiterator(source("c")),
    ];
    const results = await Promise.all(readers.map((r) => r.next()));
    assertEquals(results.map(({ value }) => value), ["a", "b", "c"]);
  }
});

test("unlike a loop, a close forgives a return that gives no object", async () => {
  const script = { onReturn: () => {} };
  for (const consume of Object.values({ ...SYNC, ...ASYNC })) {
    assertEquals(
      (await trace(consume, script)).log.at(-1),
      "return(0) on true",
    );
  }
});
