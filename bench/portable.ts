// Times one contestant where there is no `Deno.bench`, and prints the mean
// nanoseconds of a run:  node bench/portable.ts Reiterator mixed fill

import process from "node:process";
import { verify } from "./group.ts";
import { choose } from "./groups.ts";

const [name, ...args] = process.argv.slice(2);
const { expected, contestants } = choose(args)[0].race();
const run = await contestants[name]();

async function meanNanoseconds(milliseconds: number): Promise<number> {
  const start = performance.now();
  let runs = 0;
  for (; runs < 10 || performance.now() - start < milliseconds; runs++) {
    verify(name, await run(), expected);
  }
  return (performance.now() - start) * 1e6 / runs;
}

await meanNanoseconds(100); // The warm-up.
console.log(String(await meanNanoseconds(500)));
