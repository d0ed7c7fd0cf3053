// Times each contestant in a process of its own, so that none inherits another's
// type feedback or garbage.

import { cpSync } from "node:fs";
import config from "../deno.json" with { type: "json" };
import { DENO, npmInstall, ROOT, run } from "../scripts/shell.ts";
import { choose } from "./groups.ts";
import { PEERS } from "./peers.ts";
import type { Times } from "./rows.ts";

/** Gives the mean nanoseconds of one run. */
export type Timer = (name: string, args: string[]) => Promise<number>;

export const timeOnDeno: Timer = async (name, args) => {
  const filter = `/^${name.replace(/[.^]/g, "\\$&")}$/`;
  const flags = ["--no-check", "--json", "--filter", filter];
  const json = await run([DENO, "bench", ...flags, "bench.ts", "--", ...args]);
  return JSON.parse(json).benches[0].results[0].ok.avg;
};

/** Copies the benchmark to `folder`, with the peers where Node looks. */
export async function preparePortable(folder: string): Promise<void> {
  const imports: Record<string, string> = config.imports;
  await npmInstall(
    folder,
    PEERS.map((peer) => imports[peer].slice("npm:".length)),
  );
  for (const part of ["mod.ts", "src", "bench"]) {
    cpSync(`${ROOT}/${part}`, `${folder}/${part}`, { recursive: true });
  }
}

export function timeOn(runtime: string, folder: string): Timer {
  return async (name, args) =>
    +await run([runtime, "bench/portable.ts", name, ...args], folder);
}

const PROCESSES = 5;
/** After this many milliseconds in all, a contestant gets no more processes. */
const BUDGET = 6000;

/**
 * The best of several processes, since a busy machine can only add time.
 * Contestants take turns, so that one disturbance does not hit all of theirs.
 */
export async function measure(
  timer: Timer,
  args: string[],
  wanted: (name: string) => boolean,
): Promise<Times> {
  const [group] = choose(args.slice(-1));
  const entries = Object.keys(group.race().contestants).filter(wanted)
    .map((name) => ({ name, best: Infinity, spent: 0 }));
  for (let round = 0; round < PROCESSES; round++) {
    for (const entry of entries.filter(({ spent }) => spent < BUDGET)) {
      const start = performance.now();
      entry.best = Math.min(entry.best, await timer(entry.name, args));
      entry.spent += performance.now() - start;
    }
  }
  return Object.fromEntries(
    entries.map(({ name, best }) => [name, best / group.count]),
  );
}
