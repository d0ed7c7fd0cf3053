// Walking forwards: replay, a first pass and peeking.

import { memo, Reiterator } from "../../mod.ts";
import { BATCH, BATCHES, floats, N, sum } from "../data.ts";
import { ARRAY_CACHE, FLOOR, type Group, OURS, type Run } from "../group.ts";
import {
  ArrayCache,
  CACHED,
  CachedSyncIterable,
  ITER_TOOLS,
  IX,
  ixMemoize,
  LOOKAHEAD,
  lookahead,
  TSDOTNET,
  tsdotnetMemoize,
  windowAhead,
} from "../peers.ts";

interface Looper {
  wrap(source: Generator<number>): Iterable<number>;
  pass(values: Iterable<number>): number;
}

// The loops are repeated on purpose: a shared one would mix type feedback.
export const LOOPERS: Record<string, Looper> = {
  [OURS]: {
    wrap: (source) => memo(source),
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [FLOOR]: {
    wrap: (source) => Float64Array.from(source),
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [ARRAY_CACHE]: {
    wrap: (source) => new ArrayCache(source),
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [TSDOTNET]: {
    wrap: (source) => tsdotnetMemoize(source),
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [CACHED]: {
    wrap: (source) => new CachedSyncIterable(source),
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [IX]: {
    wrap: (source) => ixMemoize<number>()(source),
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
};

function looping(
  name: string,
  prepare: (looper: Looper) => Run,
  except?: string,
): Group {
  return {
    name,
    count: N,
    race: () => ({
      expected: sum(floats(N)),
      contestants: Object.fromEntries(
        Object.entries(LOOPERS)
          .filter(([name]) => name !== except)
          .map(([name, looper]) => [name, () => prepare(looper)]),
      ),
    }),
  };
}

function cached({ wrap }: Looper): Iterable<number> {
  const values = wrap(floats(N));
  sum(values);
  return values;
}

const replay = looping("replay", (looper) => {
  const values = cached(looper);
  return () => looper.pass(values);
});

const STARTS = Array.from({ length: BATCHES }, (_, i) => i * BATCH);

/** Replay by calls of `next()`, a batch at a time. */
const steps: Group = {
  name: "steps",
  count: BATCH * BATCHES,
  race: () => ({
    expected: sum(floats(BATCH * BATCHES)),
    contestants: {
      [OURS]() {
        const values = new Reiterator(floats(N));
        values.at(N - 1);
        const batch = (fork: Iterator<number>) => {
          let total = 0;
          for (let i = 0; i < BATCH; i++) total += fork.next().value;
          return total;
        };
        return () => {
          const fork = values.fork(0);
          return sum(STARTS.map(() => batch(fork)));
        };
      },
      [FLOOR]() {
        const flat = Float64Array.from(floats(N));
        const batch = (iterator: Iterator<number>) => {
          let total = 0;
          for (let i = 0; i < BATCH; i++) total += iterator.next().value;
          return total;
        };
        return () => {
          const iterator = flat.values();
          return sum(STARTS.map(() => batch(iterator)));
        };
      },
    },
  }),
};

const firstPass = looping(
  "first pass",
  ({ wrap, pass }) => () => pass(wrap(floats(N))),
  FLOOR,
);

/** Adds each value to the one four places on: `peek(3)` after `next()`. */
const peek: Group = {
  name: "peek",
  count: N,
  race: () => ({
    expected: 2 * sum(floats(N)) - sum(floats(4)),
    contestants: {
      [OURS]: () => () => {
        const values = new Reiterator(floats(N), { history: 0 });
        let total = 0;
        for (const value of values) {
          total += value + (values.peek(3) ?? 0);
        }
        return total;
      },
      [LOOKAHEAD]: () => () => {
        const values = lookahead(floats(N), 4);
        let total = 0;
        for (const value of values) {
          total += value + (values.ahead(4) ?? 0);
        }
        return total;
      },
      [ITER_TOOLS]: () => () => {
        let total = 0;
        for (const window of windowAhead(5, floats(N))) {
          total += window.get(0)! + (window.get(4) ?? 0);
        }
        return total;
      },
    },
  }),
};

export const ITERATIONS: Group[] = [replay, steps, firstPass, peek];
