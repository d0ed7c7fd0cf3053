// The process of one side of a race, on any runtime. race.ts starts it:
//
//   node bench/side.ts "first run" "array cache" mixed primes
//
// It sets up, and prints "ready". Each line that it then reads is a number of
// milliseconds. It runs once, and again until that time has passed, and prints
// the milliseconds of CPU time that one run took.

import process from "node:process";
import { createInterface } from "node:readline";
import { type Method, verify } from "./group.ts";
import { choose } from "./groups.ts";

/** It counts every thread, so the compiler and the collector are paid for. */
function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const [method, name, ...args] = process.argv.slice(2);
const { expected, contestants } = choose(args)[0].race(method as Method);
const run = await contestants[name]();
console.log("ready");

for await (const duration of createInterface({ input: process.stdin })) {
  const end = performance.now() + Number(duration);
  const start = cpuTime();
  let runs = 0;
  do {
    verify(name, await run(), expected);
    runs++;
  } while (performance.now() < end);
  console.log(String((cpuTime() - start) / runs));
}
