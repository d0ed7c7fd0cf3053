// Work for `count` readers at once. Each throws if a value is wrong.

import { deepStrictEqual } from "node:assert";
import { AsyncReiterator, Reiterator } from "../../mod.ts";

function* naturals(): Generator<number> {
  for (let i = 0;; i++) yield i;
}

function forks(count: number): Reiterator<number>[] {
  const root = new Reiterator(naturals(), { history: 0 });
  return Array.from({ length: count }, () => root.fork());
}

/** Values to search for, in no order, among ten times as many. */
function targets(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i * 7919 % count * 10);
}

export function searchAtOnce(count: number): Promise<number[]> {
  const values = new AsyncReiterator(naturals());
  return Promise.all(targets(count).map((target) => values.bisect(target)));
}

export async function searchInTurn(count: number): Promise<void> {
  const values = new AsyncReiterator(naturals());
  for (const target of targets(count)) await values.bisect(target);
}

export const CROWDS: Record<string, (count: number) => unknown> = {
  "forks that step"(count) {
    const readers = forks(count);
    for (let i = 0; i < 50; i++) {
      for (const reader of readers) {
        if (reader.next().value !== i) throw new Error(`Wrong at ${i}`);
      }
    }
  },
  "forks that close"(count) {
    for (const reader of forks(count)) reader.close();
  },
  async "far reads that wait beside a near reader"(count) {
    const near = new AsyncReiterator(naturals(), { history: 0 });
    const indexes = Array.from({ length: count }, (_, i) => 3 * count - i);
    const far = Promise.all(indexes.map((index) => near.at(index)));
    for (let i = 0; i < count; i++) {
      deepStrictEqual((await near.next()).value, i);
    }
    deepStrictEqual(await far, indexes);
  },
  async "searches that wait, over ten values each"(count) {
    deepStrictEqual(await searchAtOnce(count), targets(count));
  },
};
