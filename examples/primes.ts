// Finds primes by position, with an endless generator that reads its own cache.
//
//   deno task demo             the 10th, 1,000th and 1,000,000th
//   deno task demo 500 25      any others

import { memo, multiNth } from "../mod.ts";

const LIMIT = 100_000_000;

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

function readPosition(text: string): number {
  const position = /^\d[\d_]*$/.test(text) ? +text.replaceAll("_", "") : 0;
  if (position >= 1 && position <= LIMIT) return position;
  console.error(
    `Cannot find prime number "${text}": ` +
      `a position is a whole number from 1 to ${LIMIT}`,
  );
  Deno.exit(1);
}

const format = (n: number): string => n.toLocaleString("en");

function step(work: () => string): void {
  const [start, before] = [performance.now(), pulled];
  const result = work();
  const time = (performance.now() - start).toFixed(1).padStart(7);
  const pulls = format(pulled - before).padStart(10);
  console.log(`${result.padEnd(44)} pulled ${pulls}  ${time} ms`);
}

const positions = Deno.args.length
  ? Deno.args.map(readPosition)
  : [10, 1000, 1_000_000];

const picks = multiNth(primes, positions.map((n) => n - 1), { order: "any" });
for (const position of positions) {
  step(() =>
    `Prime number ${format(position)} is ${format(picks.next().value!)}`
  );
}

const indexes = Uint32Array.from(
  { length: 1_000_000 },
  () => Math.random() * primes.evaluated,
);
step(() => {
  const total = primes.gather(indexes).reduce((sum, prime) => sum + prime, 0);
  const mean = Math.round(total / indexes.length);
  return `${format(indexes.length)} random reads average ${format(mean)}`;
});
