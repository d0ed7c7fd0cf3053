// Asynchronous sources.

import { AsyncReiterator } from "../../mod.ts";
import { asyncFloats, floats, N, sum } from "../data.ts";
import { type Group, OURS } from "../group.ts";
import { CACHED, CachedAsyncIterable, IX, ixMemoizeAsync } from "../peers.ts";

const fill: Group = {
  name: "async fill",
  count: N,
  race: () => ({
    expected: [...floats(N)][N - 1],
    contestants: {
      [OURS]: () => async () =>
        (await new AsyncReiterator(asyncFloats(N)).at(N - 1))!,
      [CACHED]: () => async () =>
        (await new CachedAsyncIterable(asyncFloats(N)).touchNext(N)).value,
      [IX]: () => async () => {
        const values = ixMemoizeAsync<number>()(asyncFloats(N));
        const iterator = values[Symbol.asyncIterator]();
        for (let i = 1; i < N; i++) await iterator.next();
        return (await iterator.next()).value;
      },
    },
  }),
};

// The loops are repeated on purpose: a shared one would mix type feedback.
const LOOPS: Record<string, () => () => Promise<number>> = {
  [OURS]() {
    const values = new AsyncReiterator(asyncFloats(N));
    return async () => {
      let total = 0;
      for await (const value of values.fork(0)) total += value;
      return total;
    };
  },
  [CACHED]() {
    const values = new CachedAsyncIterable(asyncFloats(N));
    return async () => {
      let total = 0;
      for await (const value of values) total += value;
      return total;
    };
  },
  [IX]() {
    const values = ixMemoizeAsync<number>()(asyncFloats(N));
    return async () => {
      let total = 0;
      for await (const value of values) total += value;
      return total;
    };
  },
};

function looping(name: string, replay: boolean): Group {
  return {
    name,
    count: N,
    race: () => ({
      expected: sum(floats(N)),
      contestants: Object.fromEntries(
        Object.entries(LOOPS).map(([name, build]) => [name, async () => {
          if (!replay) return () => build()();
          const pass = build();
          await pass();
          return pass;
        }]),
      ),
    }),
  };
}

export const ASYNC: Group[] = [
  fill,
  looping("async replay", true),
  looping("async first pass", false),
];
