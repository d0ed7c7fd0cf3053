// Gives each race a core to itself, where `taskset` can pin a process to one.

import { run } from "../scripts/shell.ts";

/** Each race can take a gigabyte of memory. */
const MOST_AT_ONCE = 4;

/** The cores that this process may use, or none without `taskset`. */
async function findCores(): Promise<number[]> {
  const output = await run(["taskset", "-pc", `${Deno.pid}`]).catch(() => "");
  return [...output.replace(/.*:/, "").matchAll(/(\d+)(?:-(\d+))?/g)]
    .flatMap(([, first, last = first]) =>
      Array.from({ length: +last - +first + 1 }, (_, i) => +first + i)
    );
}

const cores = (await findCores()).slice(0, MOST_AT_ONCE);

/** Says in a sentence whether the sides of a race are pinned. */
export const PINNING: string = cores.length
  ? "The sides of a race share one core."
  : "`taskset` is missing, so the sides of a race do not share a core, " +
    "and the figures are noisier.";

/** For each free core, the words that pin a command to it. */
const free = cores.length
  ? cores.map((core) => ["taskset", "-c", `${core}`])
  : [[]];
const waiting: ((pin: string[]) => void)[] = [];

/** Calls `work` once a core is free, with the words to put before a command. */
export async function onFreeCore<R>(
  work: (pin: string[]) => Promise<R>,
): Promise<R> {
  const pin = free.pop() ??
    await new Promise<string[]>((resolve) => waiting.push(resolve));
  try {
    return await work(pin);
  } finally {
    if (waiting.length) waiting.shift()!(pin);
    else free.push(pin);
  }
}
