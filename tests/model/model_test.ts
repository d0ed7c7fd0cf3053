// Random programs against the model.

import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import {
  AsyncReiterator,
  EvictedError,
  memo,
  multiNth,
  multiNthAsync,
  nth,
  Reiterator,
} from "../../mod.ts";
import { counted } from "../helpers.ts";
import { Cursor, pick, Sequence } from "./model.ts";
import {
  CACHE_OPERATIONS,
  locate,
  OPERATIONS,
  outcome,
  steps,
} from "./operations.ts";
import { assertAgrees, property } from "./property.ts";
import { FIRSTS, Follower, Recurrence, startingAt } from "./recurrence.ts";
import { choices, items, specify } from "./sequences.ts";

const first = (picks) => async (cursor, n) =>
  (await picks(cursor, [n]).next()).value;
const SYNC = {
  pick: multiNth,
  pickAsync: multiNthAsync,
  nth,
  // It has no stream, so it does what one would.
  piece: (r) => Cursor.prototype.piece.call(r),
};
const ASYNC = {
  pick: multiNthAsync,
  pickAsync: multiNthAsync,
  nth: first(multiNthAsync),
  piece: async (r) => (await r.stream().getReader().read()).value,
};
const MODEL = {
  pick,
  pickAsync: pick,
  nth: first(pick),
  piece: (model) => model.piece(),
};

const counts = ({ oldest, evaluated, exhausted, size }) => ({
  oldest,
  evaluated,
  exhausted,
  size,
});
const position = ({ index, oldest }) => ({ index, oldest });

/** A counted source that may read `world.root`, and notes what it finds wrong. */
function sourceFor(spec, world) {
  return counted(items(spec.unshifted ?? spec, (place) => {
    const index = (spec.first ?? 0) + place;
    const { root, isSync } = world;
    if (!spec.readsItself || (place > 300 && place % 1024 > 1)) return;
    try {
      if (index > root.oldest) {
        assertAgrees(
          root.recall(index - 1),
          spec.values[index - 1],
          "Its own past",
        );
      }
      if (isSync) {
        assertThrows(
          () => root.at(place + root.oldest),
          RangeError,
          "is producing",
        );
      }
    } catch (error) {
      world.fault = error;
    }
  }));
}

/** Runs each step on both sides, and compares all that can be seen. */
async function compare(spec, program, side, build) {
  const world = { isSync: side === SYNC };
  const source = sourceFor(spec, world);
  const forks = [world.root = build(source)];
  const sequence = new (spec.isRule ? Recurrence : Sequence)(spec);
  const models = [new (spec.isRule ? Follower : Cursor)(sequence)];
  const isMemo = !("index" in world.root);
  const real = { ...side, spec, forks, begun: [] };
  const modelled = { ...MODEL, spec, forks: models, begun: [] };
  if (isMemo) {
    models[0].isMemo = true;
    forks.push(world.root[Symbol.iterator]());
    models.push(new models[0].constructor(sequence));
  }

  for (const { name, cursor, places } of program) {
    let which = cursor % forks.length;
    if (isMemo && !(name in CACHE_OPERATIONS)) which ||= 1;
    const at = places.map((place) => locate(place, models[which]));
    const operation = OPERATIONS[name];
    assertAgrees(
      await outcome(() => operation(forks[which], at, real)),
      await outcome(() => operation(models[which], at, modelled)),
      `${name}(${at})`,
    );
    assertEquals(forks.map(counts), models.map(counts));
    assertEquals(
      forks.slice(+isMemo).map(position),
      models.slice(+isMemo).map(position),
    );
    assertEquals([source.pulls, source.returns], [
      sequence.pulls,
      sequence.returns,
    ]);
    if (world.fault) throw world.fault;
  }
  return { root: world.root, sequence };
}

function opener(Class, spec) {
  return (source) =>
    spec.blocks
      ? Class.fromChunks(source, spec.options)
      : new Class(source, spec.options);
}

const PROGRAM = steps(Object.keys(OPERATIONS));

for (
  const [Class, side, runs, large] of [[Reiterator, SYNC, 600, 2], [
    AsyncReiterator,
    ASYNC,
    200,
    1,
  ]]
) {
  property(
    `${Class.name} agrees with the model`,
    runs,
    choices(large),
    PROGRAM,
    async (choice, program) => {
      const spec = specify(choice);
      await compare(spec, program, side, opener(Class, spec));
    },
  );
}

property(
  "a Memo agrees with the model, and consume loses nothing",
  200,
  choices(1),
  PROGRAM,
  async (choice, program) => {
    const spec = specify({
      ...choice,
      history: Infinity,
      blockSizes: undefined,
    });
    const { history: _, ...options } = spec.options;
    const { root, sequence } = await compare(
      spec,
      program,
      SYNC,
      (source) => memo(source, options),
    );

    spec.readsItself = false;
    spec.limit = Infinity;
    await outcome(() => sequence.need(sequence.delivered - 1));
    const { values, rest } = root.consume();
    assertAgrees(
      [...values],
      spec.values.slice(0, sequence.evaluated),
      "The values",
    );
    const stop = sequence.stop ?? spec.ending;
    const left = sequence.stop ? [] : spec.given.slice(sequence.evaluated);
    assertAgrees(
      await outcome(() => [...rest]),
      stop === "ended" ? { result: left } : { failure: stop },
      "The rest",
    );
  },
);

async function compareRecurrence(choice, program, history, first = 0) {
  const spec = startingAt(
    first,
    specify({
      ...choice,
      history,
      blockSizes: undefined,
      ending: "own",
      isRule: true,
    }),
  );
  const ruleOver = (source) => (n, self) => {
    assertEquals(n, spec.prefixLength + source.pulls);
    const oldest = Math.max(first, n - history);
    if (oldest < n) {
      assertAgrees(self.at(oldest), spec.values[oldest], "Past");
    }
    if (oldest && n - first < 300) {
      assertThrows(() => self.at(oldest - 1), EvictedError);
    }
    return source.next().value;
  };
  const { root, sequence } = await compare(
    spec,
    program,
    SYNC,
    (source) => memo(ruleOver(source), spec.options),
  );
  assertAgrees(
    [...root.consume().values],
    spec.values.slice(sequence.floor, sequence.evaluated),
    "The values",
  );
}

property(
  "a recurrence with history agrees with the model, call for call",
  400,
  choices(1),
  PROGRAM,
  (choice, program) =>
    compareRecurrence(
      choice,
      program,
      choice.history === Infinity ? 2 : choice.history,
    ),
);

/** A loop starts at 0, so it can read only after a seek. */
const TO_OLDEST = {
  name: "seek",
  cursor: 1,
  places: [{ anchor: "oldest", offset: 0 }],
};

property(
  "so does one that resumes at any index",
  400,
  choices(1),
  PROGRAM,
  FIRSTS,
  fc.boolean(),
  (choice, program, first, seeks) =>
    compareRecurrence(
      choice,
      seeks ? [TO_OLDEST, ...program] : program,
      choice.history === Infinity ? 2 : choice.history,
      first,
    ),
);

property(
  "so does a recurrence without history",
  200,
  choices(1),
  PROGRAM,
  (choice, program) => compareRecurrence(choice, program, Infinity),
);

// Readers on their own forks must each see what they would see alone. So these
// are the operations whose results do not depend on how much others have read.
const INDEPENDENT = steps([
  "at",
  "has",
  "slice",
  "chunks",
  "gather",
  "next",
  "walk",
  "get",
  "peek",
  "seek",
  "indexed",
  "multiNth",
  "burst",
  "read",
  "bisect",
  "bisectBy",
]);

/** Overlapping calls. The model makes them one after another. */
function burst(r) {
  const { next, read } = OPERATIONS;
  return Promise.all(
    [next, next, next, read].map((call) =>
      outcome(() => call(r, [r.index + 2]))
    ),
  );
}

property(
  "async readers agree with the model however they interleave",
  300,
  choices(0),
  fc.array(INDEPENDENT, { minLength: 1, maxLength: 3 }),
  fc.option(fc.nat(20), { freq: 2 }),
  fc.boolean(),
  fc.scheduler(),
  async (choice, programs, closeAfter, bySignal, scheduler) => {
    const spec = specify({ ...choice, limit: Infinity });
    const controller = new AbortController();
    spec.options.signal = controller.signal;
    const stopped = bySignal ? "aborted" : "closed";
    const later = () => scheduler.schedule(Promise.resolve());
    const source = counted(items(spec, () => {}));
    const seen = { inFlight: 0, mostInFlight: 0, pulls: 0, closed: false };
    const root = opener(AsyncReiterator, spec)({
      async next() {
        seen.pulls++;
        seen.mostInFlight = Math.max(seen.mostInFlight, ++seen.inFlight);
        await later();
        seen.inFlight--;
        return source.next();
      },
      return: () => source.return(),
    });

    async function reader(program) {
      const fork = root.fork();
      const model = new Cursor(new Sequence(spec));
      for (const { name, places } of program) {
        await later();
        const at = places.map((place) => locate(place, model));
        const operation = OPERATIONS[name] ?? burst;
        const actual = await outcome(() =>
          operation(fork, at, { ...ASYNC, spec })
        );
        const expected = await outcome(() =>
          operation(model, at, { ...MODEL, spec })
        );
        const parts = name === "burst" ? actual.result : [actual];
        if (seen.closed && parts.some(({ failure }) => failure === stopped)) {
          break;
        }
        assertAgrees(actual, expected, `${name}(${at})`);
        assertEquals(position(fork), position(model));
      }
      return model.sequence.pulls;
    }

    async function closer() {
      if (closeAfter === null) return;
      for (let i = 0; i < closeAfter; i++) await later();
      seen.closed = true;
      await (bySignal ? controller.abort("aborted") : root.close());
    }

    const [, ...needs] = await scheduler.waitFor(
      Promise.all([closer(), ...programs.map(reader)]),
    );
    await scheduler.waitIdle();
    assert(seen.mostInFlight <= 1 && source.returns <= 1);
    if (seen.closed) assert(seen.pulls <= Math.max(...needs));
    else assertEquals(seen.pulls, Math.max(...needs));
  },
);
