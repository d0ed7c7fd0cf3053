// Walking forwards: replay, a first pass, peeking and picking.

import { memo, multiNth, Reiterator } from "../mod.ts";
import { BATCH, BATCHES, floats, N, sum } from "./data.ts";
import {
  ARRAY_CACHE,
  BY_HAND,
  FLOOR,
  type Group,
  OURS,
  type Run,
} from "./group.ts";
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
} from "./peers.ts";

interface Looper {
  wrap(source: Generator<number>): Iterable<number>;
  batch(iterator: Iterator<number>): number;
  pass(values: Iterable<number>): number;
}

// The loops are repeated on purpose: a shared one would mix type feedback.
export const LOOPERS: Record<string, Looper> = {
  [OURS]: {
    wrap: (source) => memo(source),
    batch(iterator) {
      let total = 0;
      for (let i = 0; i < BATCH; i++) total += iterator.next().value;
      return total;
    },
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [FLOOR]: {
    wrap: (source) => Float64Array.from(source),
    batch(iterator) {
      let total = 0;
      for (let i = 0; i < BATCH; i++) total += iterator.next().value;
      return total;
    },
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [ARRAY_CACHE]: {
    wrap: (source) => new ArrayCache(source),
    batch(iterator) {
      let total = 0;
      for (let i = 0; i < BATCH; i++) total += iterator.next().value;
      return total;
    },
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [TSDOTNET]: {
    wrap: (source) => tsdotnetMemoize(source),
    batch(iterator) {
      let total = 0;
      for (let i = 0; i < BATCH; i++) total += iterator.next().value;
      return total;
    },
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [CACHED]: {
    wrap: (source) => new CachedSyncIterable(source),
    batch(iterator) {
      let total = 0;
      for (let i = 0; i < BATCH; i++) total += iterator.next().value;
      return total;
    },
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
  [IX]: {
    wrap: (source) => ixMemoize<number>()(source),
    batch(iterator) {
      let total = 0;
      for (let i = 0; i < BATCH; i++) total += iterator.next().value;
      return total;
    },
    pass(values) {
      let total = 0;
      for (const value of values) total += value;
      return total;
    },
  },
};

function looping(
  name: string,
  count: number,
  prepare: (looper: Looper) => Run,
  except?: string,
): Group {
  return {
    name,
    count,
    race: () => ({
      expected: sum(floats(count)),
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

const replayByNext = looping("replay by next", BATCH * BATCHES, (looper) => {
  const values = cached(looper);
  return () => {
    const iterator = values[Symbol.iterator]();
    let total = 0;
    for (let i = 0; i < BATCHES; i++) total += looper.batch(iterator);
    return total;
  };
});

const replayByForOf = looping("replay by for...of", N, (looper) => {
  const values = cached(looper);
  return () => looper.pass(values);
});

const firstPass = looping(
  "first pass",
  N,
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

function every(gap: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i + 1) * gap - 1);
}

function sumPicks(source: Iterable<number>, indexes: number[]): number {
  let total = 0;
  for (const value of multiNth(source, indexes)) total += value;
  return total;
}

function pickFromGenerator(name: string, gap: number): Group {
  return {
    name,
    count: N,
    race() {
      const indexes = every(gap, N / gap);
      const flat = Float64Array.from(floats(N));
      return {
        expected: sum(indexes.map((index) => flat[index])),
        contestants: {
          [OURS]: () => () => sumPicks(floats(N), indexes),
          [BY_HAND]: () => () => {
            const source = floats(N);
            let position = 0;
            let total = 0;
            for (const index of indexes) {
              for (; position < index; position++) {
                if (source.next().done) return total;
              }
              const { done, value } = source.next();
              if (done) break;
              position++;
              total += value;
            }
            return total;
          },
        },
      };
    },
  };
}

const pickFromArray: Group = {
  name: "multiNth, array",
  count: 1000,
  race() {
    const array = Array.from({ length: N }, () => 0.5);
    const pick = (gap: number) => () => {
      const indexes = every(gap, 1000);
      return () => sumPicks(array, indexes);
    };
    return {
      expected: 500,
      contestants: { "gaps of 1000": pick(1000), "gaps of 1": pick(1) },
    };
  },
};

export const ITERATIONS: Group[] = [
  replayByNext,
  replayByForOf,
  firstPass,
  peek,
  pickFromGenerator("multiNth", 100),
  pickFromGenerator("multiNth, dense", 2),
  pickFromArray,
];
