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
import { choices, feed, specify } from "./sequences.ts";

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
  retry: (model) => model.sequence.retry(),
};

const counts = ({ oldest, evaluated, exhausted, size }) => ({
  oldest,
  evaluated,
  exhausted,
  size,
});
const position = ({ index, oldest }) => ({ index, oldest });

/** Sources that may read `world.root`, and note what they find wrong. */
function feedFor(spec, world) {
  return feed(spec, (index) => {
    const place = index - (spec.first ?? 0);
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
      assert(!root.retry(spec.isRule ? undefined : () => []));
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
  });
}

/** Runs each step on both sides, and compares all that can be seen. */
async function compare(spec, program, side, build) {
  const world = { isSync: side === SYNC };
  const sources = feedFor(spec, world);
  const forks = [world.root = build(sources.open(), sources)];
  const sequence = new (spec.isRule ? Recurrence : Sequence)(spec);
  const models = [new (spec.isRule ? Follower : Cursor)(sequence)];
  const isMemo = !("index" in world.root);
  const retry = (r) =>
    spec.isRule
      ? r.retry() && !!sources.open(r.evaluated)
      : r.retry(sources.open);
  const real = { ...side, spec, forks, retry, begun: [], marks: [] };
  const modelled = { ...MODEL, spec, forks: models, begun: [], marks: [] };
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
    assertEquals([sources.pulls, sources.returns], [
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

/** Among all the operations, few marks would overlap, and few retries succeed. */
const MARKS = ["mark", "mark", "mark", "unmark", "rewind", "seek", "walk"];
const RETRIES = ["retryAfter", "retry", "read", "indexOf", "slice", "peek"];
const PROGRAM = fc.oneof(
  { weight: 3, arbitrary: steps(Object.keys(OPERATIONS)) },
  { weight: 1, arbitrary: steps([...MARKS, ...RETRIES, "fork", "tee"]) },
);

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
    spec.cuts = [];
    await outcome(() => sequence.need(sequence.delivered - 1));
    const { values, rest } = root.consume();
    assertAgrees(
      [...values],
      spec.values.slice(0, sequence.evaluated),
      "The values",
    );
    const stop = sequence.stop ?? spec.ending;
    const left = sequence.stop
      ? []
      : sequence.source.given.slice(sequence.evaluated);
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
  if (choice.ending === "ended") spec.options.size = spec.values.length;
  const ruleOver = (sources) => (n, self) => {
    assertEquals(n, self.evaluated);
    const oldest = Math.max(first, n - history);
    if (oldest < n) {
      assertAgrees(self.at(oldest), spec.values[oldest], "Past");
    }
    if (oldest && n - first < 300) {
      assertThrows(() => self.at(oldest - 1), EvictedError);
    }
    return sources.latest.next().value;
  };
  const { root, sequence } = await compare(
    spec,
    program,
    SYNC,
    (_, sources) => memo(ruleOver(sources), spec.options),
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
  "a recurrence that resumes at any index agrees with the model",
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
  "a recurrence without history agrees with the model",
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
  "indexOf",
  "indexOfFromHere",
  "indexOfSeveral",
  "mark",
  "unmark",
  "rewind",
]);

/** After a failure, these have moved the cursor, and cannot simply be repeated. */
const IN_STEPS = ["walk", "multiNth", "burst"];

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
    // A retry would mend a misfit for some readers and not for others.
    const misfitBack = choice.cuts.length ? undefined : choice.misfitBack;
    const spec = specify({ ...choice, limit: Infinity, misfitBack });
    const controller = new AbortController();
    spec.options.signal = controller.signal;
    const stopped = bySignal ? "aborted" : "closed";
    const later = () => scheduler.schedule(Promise.resolve());
    const sources = feed(spec, () => {});
    const seen = { inFlight: 0, mostInFlight: 0, pulls: 0, closed: false };
    function open(index) {
      const source = sources.open(index);
      return {
        async next() {
          seen.pulls++;
          seen.mostInFlight = Math.max(seen.mostInFlight, ++seen.inFlight);
          await later();
          seen.inFlight--;
          return source.next();
        },
        return: () => source.return(),
      };
    }
    const root = opener(AsyncReiterator, spec)(open());

    /** Repeats a read that was cut off. */
    async function persist(fork, read) {
      while (true) {
        const result = await outcome(read);
        if (result.failure !== "cut") return result;
        if (seen.closed) return { failure: stopped };
        fork.retry(open);
        await later();
      }
    }

    async function reader(program) {
      const fork = root.fork();
      const model = new Cursor(new Sequence({ ...spec, cuts: [] }));
      const real = { ...ASYNC, spec, marks: [] };
      const modelled = { ...MODEL, spec, marks: [] };
      for (const { name, places } of program) {
        if (spec.cuts.length && IN_STEPS.includes(name)) continue;
        await later();
        const at = places.map((place) => locate(place, model));
        const operation = OPERATIONS[name] ?? burst;
        const actual = await persist(fork, () => operation(fork, at, real));
        const expected = await outcome(() => operation(model, at, modelled));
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
    assert(seen.mostInFlight <= 1 && sources.returns <= 1);
    if (spec.cuts.length) return;
    if (seen.closed) assert(seen.pulls <= Math.max(...needs));
    else assertEquals(seen.pulls, Math.max(...needs));
  },
);
