import { fibonacci } from "../checkpoint.ts";
import { floats } from "../data.ts";

export const LAST = 1e9;

/** A thousand indexes at random, each with its term by the formula. */
export function sampleTerms(): [index: number, term: number][] {
  return Array.from(floats(1000), (x) => Math.floor(x * LAST))
    .map((n) => [n, fibonacci(n)]);
}
