// Finds primes by position and by value, with an endless generator that reads
// its own cache. The tour ends with far terms of a recurrence.
//
//   npm start                          a tour
//   npm start -- 500 25                the 500th and the 25th
//   npm start -- --value 97 1000000    is it prime, and how many lie below it?

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { memo, recurrence } from "../mod.ts";

const LIMIT = 100_000_000;
/** The prime at position `LIMIT`. */
const LARGEST = 2_038_074_743;

let pulled = 0;

/** Sieves one segment at a time, by the primes that are already cached. */
function* sieve(): Generator<number> {
  for (let low = 4, high; true; low = high) {
    high = Math.min(2 * low, low + 65_536);
    const composite = new Uint8Array(high - low);
    for (const prime of primes) {
      if (prime * prime >= high) break;
      for (let n = Math.ceil(low / prime) * prime; n < high; n += prime) {
        composite[n - low] = 1;
      }
    }
    for (let n = low; n < high; n++) {
      if (composite[n - low]) continue;
      pulled++;
      yield n;
    }
  }
}

const primes = memo(sieve(), {
  type: Uint32Array,
  prefix: [2, 3],
  limit: LIMIT,
});

function read(text: string, role: string, low: number, high: number): number {
  const number = /^\d[\d_]*$/.test(text) ? +text.replaceAll("_", "") : -1;
  if (number >= low && number <= high) return number;
  console.error(
    `Cannot use "${text}": a ${role} is a whole number from ${low} to ${high}`,
  );
  Deno.exit(1);
}

const format = (n: number): string => n.toLocaleString("en");

function step(work: () => string): void {
  const [start, before] = [performance.now(), pulled];
  const result = work();
  const time = (performance.now() - start).toFixed(1).padStart(7);
  const pulls = format(pulled - before).padStart(10);
  console.log(`${result.padEnd(46)} pulled ${pulls}  ${time} ms`);
}

function byPosition(position: number): string {
  const prime = primes.at(position - 1)!;
  return `Prime number ${format(position)} is ${format(prime)}`;
}

function byValue(n: number): string {
  const below = primes.bisect(n);
  const verdict = primes.at(below) === n ? "prime" : "not prime";
  return `${format(n)}: ${verdict}, with ${format(below)} below it`;
}

function atRandom(): string {
  const indexes = Uint32Array.from(
    { length: 1e6 },
    () => Math.random() * primes.evaluated,
  );
  const total = primes.gather(indexes).reduce((sum, prime) => sum + prime, 0);
  return `1,000,000 random reads average ${format(Math.round(total / 1e6))}`;
}

/** The bytes in use, once all garbage is collected. */
function memoryInUse(): number {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc(); gc()");
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

/** The rule looks back two terms, so it can start again from any saved pair. */
function farFibonacci(): void {
  const before = memoryInUse();
  const fib = recurrence((n, self) => {
    pulled++;
    return (self.at(n - 1) + self.at(n - 2)) % 1000;
  }, { prefix: [0, 1], history: 2, checkpoint: 32_768 });
  const term = (n: number) => `Fibonacci ${format(n)} ends in ${fib.at(n)}`;
  step(() => term(20_000_000));
  step(() => `Read again, ${term(12_345_678)}`);
  const kept = ((memoryInUse() - before) / 1e6).toFixed(1);
  console.log(`All ${format(fib.evaluated)} terms can be read from ${kept} MB`);
}

const { args } = Deno;
if (!args.length) {
  for (const position of [10, 1000, 1_000_000]) {
    step(() => byPosition(position));
  }
  for (const n of [1_000_000, 1_000_003]) step(() => byValue(n));
  step(atRandom);
  farFibonacci();
} else if (args[0] === "--value") {
  const texts = args.length > 1 ? args.slice(1) : [""];
  const values = texts.map((text) => read(text, "value", 0, LARGEST));
  for (const n of values) step(() => byValue(n));
} else {
  const positions = args.map((text) => read(text, "position", 1, LIMIT));
  for (const position of positions) step(() => byPosition(position));
}
