// More recurrences for the race with and without `type`, so that it covers the
// narrow arrays, bigints and `history`. Each returns a checksum.

import { step } from "../data.ts";
import type { Library } from "./sequences.ts";

/** The number of ones in the binary form of each index. */
export function bits({ recurrence }: Library, size: number): number {
  const ones = recurrence((n, self) => self.at(n >> 1)! + (n & 1), {
    prefix: [0],
    type: Uint8Array,
  });
  let total = 0;
  for (let n = size; n > 0; n -= 7) total += ones.at(n)!;
  return total;
}

/** The largest partial sum of the Rudin-Shapiro signs, read one at a time. */
export function signs({ recurrence }: Library, size: number): number {
  const sign = recurrence(
    (n, self) => (n & 3) === 3 ? -self.at(n >> 1)! : self.at(n >> 1)!,
    { prefix: [1], type: Int8Array },
  );
  let largest = 0;
  for (let n = 0, total = 0; n < size; n++) {
    largest = Math.max(largest, total += sign.at(n)!);
  }
  return largest;
}

/** The fewest coins that make each amount, in many currencies. */
export function coins({ recurrence }: Library, size: number): number {
  let total = 0;
  for (let currency = 0; currency < size; currency++) {
    const k = currency % 20;
    const values = [1, 3 + k, 29 + k, 97 + 3 * k, 211 + 5 * k];
    total += recurrence((n, self) => {
      let fewest = n;
      for (let i = 0; i < values.length && values[i] <= n; i++) {
        fewest = Math.min(fewest, self.at(n - values[i])! + 1);
      }
      return fewest;
    }, { prefix: [0], type: Int16Array }).at(20_000)!;
  }
  return total;
}

/** Noise through a resonant filter, rounded as single precision rounds it. */
export function filter({ recurrence }: Library, size: number): number {
  const samples = recurrence((n, self) => {
    const noise = step(step(n)) / 2 ** 31;
    return Math.fround(1.6 * self.at(n - 1)! - 0.8 * self.at(n - 2)! + noise);
  }, { prefix: [0, 0], type: Float32Array });
  return Math.round(1e6 * samples.at(size)!);
}

/** Sums of earlier terms, modulo 2^64. */
export function words({ recurrence }: Library, size: number): number {
  const terms = recurrence(
    (n, self) => BigInt.asUintN(64, self.at(n - 1)! * 5n + self.at(n - 3)!),
    { prefix: [1n, 2n, 3n], type: BigUint64Array },
  );
  return Number(terms.at(size)! >> 32n);
}

/** A lagged Fibonacci generator, in constant memory. */
export function lagged({ recurrence }: Library, size: number): number {
  const prefix = Array.from({ length: 55 }, (_, i) => i * 7919 + 1);
  return recurrence(
    (n, self) => (self.at(n - 24)! + self.at(n - 55)!) % 1_000_003,
    { prefix, history: 55, type: Int32Array },
  ).at(size)!;
}
