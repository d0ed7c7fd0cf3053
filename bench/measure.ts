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

/**
 * The median over 3 to 9 processes, as many as 20 seconds allow. Contestants
 * take turns, so that they share any drift of the machine.
 */
export async function measure(
  timer: Timer,
  args: string[],
  wanted: (name: string) => boolean,
): Promise<Times> {
  const [group] = choose(args.slice(-1));
  const names = Object.keys(group.race().contestants).filter(wanted);
  const samples = names.map((): number[] => []);
  const deadline = performance.now() + 20_000;
  const isEnough = (rounds: number) =>
    rounds >= 3 && rounds % 2 === 1 && performance.now() > deadline;
  for (let round = 0; round < 9 && !isEnough(round); round++) {
    for (const [i, name] of names.entries()) {
      samples[i].push(await timer(name, args) / group.count);
    }
  }
  return Object.fromEntries(names.map((name, i) => [
    name,
    samples[i].sort((a, b) => a - b)[samples[i].length >> 1],
  ]));
}
