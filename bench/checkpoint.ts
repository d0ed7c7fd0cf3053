// What `checkpoint` costs, on the Fibonacci numbers modulo a prime.

import { type EndlessMemo, memo, type Snapshot } from "../mod.ts";
import { sum } from "./data.ts";
import { type Group, OURS } from "./group.ts";

const MODULUS = 1_000_000_007;
const STRETCH = 32_768;
const FIRST_PASS = "the first pass";

/** Term `n` by the doubling formulas, which share nothing with the rule. */
export function fibonacci(n: number): number {
  const modulus = BigInt(MODULUS);
  let [a, b] = [0n, 1n];
  for (const bit of n.toString(2)) {
    const even = a * (2n * b - a + modulus) % modulus;
    const odd = (a * a + b * b) % modulus;
    [a, b] = bit === "0" ? [even, odd] : [odd, (even + odd) % modulus];
  }
  return Number(a);
}

export function withCheckpoint(resume?: Snapshot<number>): EndlessMemo<number> {
  return memo((n, f) => (f.at(n - 1) + f.at(n - 2)) % 1_000_000_007, {
    prefix: [0, 1],
    history: 2,
    checkpoint: STRETCH,
    resume,
  });
}

// It has a rule of its own, so that the two share no type feedback there.
function withHistory(): EndlessMemo<number> {
  return memo((n, f) => (f.at(n - 1) + f.at(n - 2)) % 1_000_000_007, {
    prefix: [0, 1],
    history: 2,
  });
}

/** A Memo that has gone past `index`, and dropped every stretch up to there. */
function past(index: number): EndlessMemo<number> {
  const fib = withCheckpoint();
  fib.has(index + STRETCH);
  return fib;
}

/** Term `n`, which is one more than the sum of the terms below `n - 1`. */
function sumBackwards(fib: EndlessMemo<number>, n: number): number {
  let total = 1;
  for (let i = n - 2; i >= 0; i--) {
    total += fib.at(i);
    if (total >= MODULUS) total -= MODULUS;
  }
  return total;
}

export const CHECKPOINTS: Group[] = [{
  name: "checkpoint first pass",
  title: "Over the same rule with `history` alone",
  race(method) {
    const n = method === "warm" ? 1e6 : 5e7;
    return {
      expected: fibonacci(n),
      contestants: {
        [OURS]: () => () => withCheckpoint().at(n),
        "`history` alone": () => () => withHistory().at(n),
      },
    };
  },
}, {
  name: "checkpoint far read",
  title: "A replay of a stretch, over its first pass",
  race(method) {
    // The last index of each stretch that is not saved, so that each read needs a
    // replay, and both sides cover the same terms.
    const length = method === "warm" ? 32 : 1024;
    const rising = Array.from({ length }, (_, i) => (i + 1) * STRETCH - 3);
    const scattered = rising.map((_, i) => rising[i * 413 % length]);
    const read = (fib: EndlessMemo<number>, indexes: number[]) =>
      sum(indexes.map((index) => fib.at(index)));
    return {
      expected: sum(rising.map(fibonacci)),
      contestants: {
        [OURS]() {
          const fib = past(length * STRETCH);
          return () => read(fib, scattered);
        },
        [FIRST_PASS]: () => () => read(withCheckpoint(), rising),
      },
    };
  },
}, {
  name: "checkpoint backwards",
  title: "A walk through 10^7 terms, over their first pass",
  race(method) {
    const n = method === "warm" ? 1e6 : 1e7;
    return {
      expected: fibonacci(n),
      contestants: {
        [OURS]() {
          const fib = past(n);
          return () => sumBackwards(fib, n);
        },
        [FIRST_PASS]: () => () => withCheckpoint().at(n),
      },
    };
  },
}];
