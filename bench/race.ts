// Races this library against one rival, on any runtime, and prints the median
// milliseconds of each as JSON:
//
//   node bench/race.ts "array cache" mixed primes
//
// The rival is a contestant's name. It may also be the file URL of `groups.ts`
// in a copy of the benchmark that imports another copy of the library. Then it
// is that copy's own contestant, or the one that is named after a `#`.
//
// The two take turns, so a machine that changes speed changes it for both.

import process from "node:process";
import { median } from "./data.ts";
import { OURS, type Run, verify } from "./group.ts";
import { choose } from "./groups.ts";

const [rival, ...args] = process.argv.slice(2);
const { expected, contestants } = choose(args)[0].race();
const names = [OURS, rival];
const [copy, nameInCopy = OURS] = rival.split("#");
const prepareRival = rival.startsWith("file:")
  ? (await import(copy)).choose(args)[0].race().contestants[nameInCopy]
  : contestants[rival];
const runs: Run[] = [await contestants[OURS](), await prepareRival()];

async function takeTurns(least: number, duration: number): Promise<number[]> {
  const times: number[][] = [[], []];
  const end = performance.now() + duration;
  for (let turn = 0; turn < least || performance.now() < end; turn++) {
    // Each goes first equally often, because a run pays to collect the garbage
    // of the run before it.
    for (const side of turn % 2 ? [1, 0] : [0, 1]) {
      const start = performance.now();
      const checksum = await runs[side]();
      times[side].push(performance.now() - start);
      verify(names[side], checksum, expected);
    }
  }
  return times.map(median);
}

await takeTurns(3, 200); // The warm-up.
console.log(JSON.stringify(await takeTurns(8, 600)));
