// Programs over a cached sequence. Each is written once, and is given either
// this library or the array cache, and a size. Each returns a checksum.
//
// A numeric recurrence names the `type` that a user would pick. Only the race in
// ../typed.ts passes that on.

import type { TypedArrayConstructor } from "../../mod.ts";
import { floats, step } from "../data.ts";

export interface Sequence<T> extends Iterable<T> {
  at(index: number): T | undefined;
}

export interface Library {
  recurrence<T>(
    rule: (n: number, self: Sequence<T>) => T,
    options: {
      prefix: T[];
      type?: TypedArrayConstructor<unknown>;
      history?: number;
    },
  ): Sequence<T>;
  cache<T>(source: Iterable<T>): Sequence<T>;
}

const PRIME = 1_000_000_007;

export function tables({ recurrence }: Library, size: number): number {
  let total = 0;
  for (let k = 0; k < size; k++) {
    const table = recurrence(
      (n, self) => (self.at(n - 1)! + self.at(n - 2)! + k) % 1009,
      { prefix: [1, 1], type: Uint16Array },
    );
    total += table.at(299)! + table.at(150)!;
  }
  return total;
}

/** The spread of each of many short samples. */
export function samples({ cache }: Library, size: number): number {
  let total = 0;
  for (let seed = 0; seed < size; seed++) {
    const sample = cache(floats(12, seed));
    total += Math.abs(sample.at(11)! - sample.at(0)!);
  }
  return Math.round(total);
}

/** The middle of each row, which asks each row above for one more value. */
function triangle({ recurrence }: Library): number {
  const type = Uint32Array;
  const rows = recurrence<Sequence<number>>((n, self) => {
    const above = self.at(n - 1)!;
    return recurrence(
      (k) => (above.at(k - 1)! + above.at(k)!) % PRIME,
      { prefix: [1], type },
    );
  }, { prefix: [recurrence(() => 0, { prefix: [1], type })] });
  let total = 0;
  for (let n = 0; n < 1200; n++) total += rows.at(n)!.at(n >> 1)!;
  return total;
}

/** One larger triangle would overflow the stack. */
export function pascal(library: Library, size: number): number {
  let total = 0;
  for (let i = 0; i < size; i++) total += triangle(library);
  return total;
}

export function primes({ recurrence }: Library, size: number): number {
  function isPrime(candidate: number, known: Iterable<number>): boolean {
    for (const prime of known) {
      if (prime * prime > candidate) break;
      if (candidate % prime === 0) return false;
    }
    return true;
  }
  return recurrence((n, self) => {
    let candidate = self.at(n - 1)! + 2;
    while (!isPrime(candidate, self)) candidate += 2;
    return candidate;
  }, { prefix: [2, 3], type: Uint32Array }).at(size - 1)!;
}

/** Euler's pentagonal recurrence. */
export function partitions({ recurrence }: Library, size: number): number {
  return recurrence((n, self) => {
    let total = 0;
    for (let k = 1, gap = 1; gap <= n; gap += 3 * k++ + 1) {
      let term = self.at(n - gap)!;
      if (gap + k <= n) term += self.at(n - gap - k)!;
      total += k & 1 ? term : -term;
    }
    return (total % PRIME + PRIME) % PRIME | 0;
  }, { prefix: [1], type: Int32Array }).at(size)!;
}

/** The chance that a sum of throws of a loaded 200-sided die ever equals n. */
export function renewal({ recurrence }: Library, size: number): number {
  const chances = Float64Array.from({ length: 201 }, (_, k) => k / 20_100);
  const hits = recurrence((n, self) => {
    let total = 0;
    for (let k = Math.min(n, 200); k > 0; k--) {
      total += chances[k] * self.at(n - k)!;
    }
    return total;
  }, { prefix: [1], type: Float64Array });
  return Math.round(1e12 * hits.at(size)!);
}

/** The Catalan numbers over 4^n. Each term sums over all the earlier ones. */
export function catalan({ recurrence }: Library, size: number): number {
  const terms = recurrence((n, self) => {
    let total = 0;
    for (let k = 0; k < n; k++) total += self.at(k)! * self.at(n - 1 - k)!;
    return total / 4;
  }, { prefix: [1], type: Float64Array });
  return Math.round(1e15 * terms.at(size)!);
}

export function motzkin({ recurrence }: Library, size: number): number {
  const numbers = recurrence(
    (n, self) =>
      (BigInt(2 * n + 1) * self.at(n - 1)! +
        BigInt(3 * n - 3) * self.at(n - 2)!) /
      BigInt(n + 2),
    { prefix: [1n, 1n] },
  );
  return Number(numbers.at(size)! % BigInt(PRIME));
}

/** Hofstadter's Q, whose own values say where to read. */
export function hofstadter({ recurrence }: Library, size: number): number {
  return recurrence(
    (n, self) => self.at(n - self.at(n - 1)!)! + self.at(n - self.at(n - 2)!)!,
    { prefix: [0, 1, 1], type: Uint32Array },
  ).at(size)!;
}

/** The largest of many means, each of 10,000 random draws from a lazy sample. */
export function bootstrap({ cache }: Library, size: number): number {
  const sample = cache(floats(2 ** 19));
  let state = 7;
  function draw(): number {
    let total = 0;
    for (let i = 0; i < 10_000; i++) {
      state = step(state);
      total += sample.at(state >>> 13)!;
    }
    return total;
  }
  return Math.round(
    1e6 * Math.max(...Array.from({ length: size / 10_000 }, draw)),
  );
}

/** Closes in on the median of a sample, with one pass for each of 50 guesses. */
export function passes({ cache }: Library, size: number): number {
  const sample = cache(floats(size));
  function countBelow(guess: number): number {
    let count = 0;
    for (const value of sample) count += +(value < guess);
    return count;
  }
  let guess = 0.5;
  for (let pass = 0, reach = 0.25; pass < 50; pass++, reach /= 2) {
    guess += countBelow(guess) < size / 2 ? reach : -reach;
  }
  return Math.round(1e9 * guess);
}

/** Matches brackets in many short streams of strings, by looking ahead. */
export function brackets({ cache }: Library, size: number): number {
  const KINDS = ["(", ")", ")", "name", "number", ",", "+", "*"];
  function* scan(state: number): Generator<string> {
    for (let i = 0; i < 2000; i++) yield KINDS[(state = step(state)) >>> 29];
  }
  let total = 0;
  for (let seed = 0; seed < size / 2000; seed++) {
    const tokens = cache(scan(seed));
    for (let i = 0, token; (token = tokens.at(i)); i++) {
      let end = i;
      for (let depth = +(token === "("); depth && (token = tokens.at(++end));) {
        if (token === "(") depth++;
        else if (token === ")") depth--;
      }
      total += end - i;
    }
  }
  return total;
}
