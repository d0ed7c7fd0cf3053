// Very long runs, each in a process of its own, with its peak memory. It fails
// if a value is wrong or a bound on memory is broken.

import { deepStrictEqual, ok, throws } from "node:assert";
import process from "node:process";
import { Reiterator } from "../mod.ts";
import { DENO, run } from "../scripts/shell.ts";

const MB = 1e6;

function* halves(): Generator<number> {
  for (let i = 0;; i++) yield i + 0.5;
}

/** Endless bytes, each its index modulo 251, in one reused block. */
function* bytes(): Generator<Uint8Array> {
  const block = new Uint8Array(251 * 256).map((_, i) => i % 251);
  while (true) yield block;
}

function walk(count: number): void {
  const values = new Reiterator(halves(), { history: 1000 });
  for (let i = 0; i < count; i++) {
    if (values.next().value !== i + 0.5) throw new Error(`Wrong at ${i}`);
  }
  deepStrictEqual(values.peek(-1000), count - 999.5);
}

function checkBytes(
  values: Reiterator<number, Uint8Array>,
  at: number[],
): void {
  const expected = Uint8Array.from(at, (index) => index % 251);
  deepStrictEqual(Uint8Array.from(at, (index) => values.at(index)!), expected);
  deepStrictEqual(values.gather(at), expected);
}

function cacheBytes(count: number): void {
  const options = { type: Uint8Array, limit: Infinity };
  const values = Reiterator.fromChunks(bytes(), options);
  checkBytes(values, [count - 1, 0]);
  for (let state = 1, round = 0; round < 100; round++) {
    const next = () => (state = state * 48_271 % 2_147_483_647) / 2 ** 31;
    const random = () => Math.floor(next() * count);
    checkBytes(values, Array.from({ length: 1000 }, random));
  }
}

const CASES: Record<string, () => void> = {
  "an idle process": () => {},
  "10^7 values through history: 1000": () => walk(1e7),
  "10^9 values through history: 1000": () => walk(1e9),
  "a skip past index 2^32"() {
    const values = new Reiterator(halves(), { history: 1000 });
    values.index = 2 ** 32 - 2;
    for (let i = 2 ** 32 - 2; i < 2 ** 32 + 100_000; i++) {
      deepStrictEqual(values.next().value, i + 0.5);
      deepStrictEqual(values.at(i - 999), i - 998.5);
    }
  },
  "10^9 bytes cached and read at random": () => cacheBytes(1e9),
  "5 × 10^9 bytes cached and read at random": () => cacheBytes(5e9),
  "at(1e15) on an endless source"() {
    const values = new Reiterator(halves());
    throws(() => values.at(1e15), /RangeError: .* limit is 100000000/);
    deepStrictEqual(values.gather([0, 1e8 - 1]), [0.5, 1e8 - 0.5]);
  },
};

if (Deno.args.length) {
  CASES[Deno.args[0]]();
  console.log(process.resourceUsage().maxRSS * 1024);
} else {
  const peaks = [];
  for (const name of Object.keys(CASES)) {
    const start = performance.now();
    const peak = +await run([DENO, "run", "-A", import.meta.filename!, name]);
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    console.log(`${name}: peak ${(peak / MB).toFixed(0)} MB, ${seconds} s`);
    peaks.push(peak);
  }
  const [idle, short, long, , cached, , limited] = peaks;
  const [growth, perByte] = [(long - short) / MB, (cached - idle) / 1e9];
  console.log(
    `From 10^7 to 10^9 values, the peak grew ${growth.toFixed(1)} MB`,
  );
  console.log(`A cached byte takes ${perByte.toFixed(3)} bytes`);
  ok(growth <= 16, "Memory grows with the length of the run");
  ok(perByte <= 1.05, "A cached byte takes too much");
  ok(limited < 1000 * MB, "The default limit allows over 1 GB");
}
