// Runs races, each in processes of its own, so that none inherits another's
// type feedback.

import { cpSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  DENO,
  installTools,
  npmInstall,
  pinned,
  ROOT,
  run,
  RUNTIMES,
} from "../../scripts/shell.ts";
import { PEERS } from "../peers.ts";

export interface Runtime {
  name: string;
  command: string[];
  folder: string;
  /** A second copy of `folder`, for a rival that is this library too. */
  twin: string;
}

export interface Result {
  rival: string;
  /** Milliseconds for one run. */
  ours: number;
  theirs: number;
  ratio: number;
}

/**
 * Deno, Node and Bun, each ready to race a copy of the working tree. The copy
 * and all that is installed go in the `temporary` folder.
 */
export async function installRuntimes(temporary: string): Promise<Runtime[]> {
  const bin = await installTools(`${temporary}/tools`, RUNTIMES);
  await npmInstall(temporary, PEERS.map(pinned));
  const folder = `${temporary}/tree`;
  for (const part of ["mod.ts", "src", "bench", "deno.json"]) {
    cpSync(`${ROOT}/${part}`, `${folder}/${part}`, { recursive: true });
  }
  const twin = `${temporary}/twin`;
  cpSync(folder, twin, { recursive: true });
  return [
    { name: `Deno ${Deno.version.deno}`, command: [DENO, "run", "-A"] },
    { name: `Node ${RUNTIMES.node}`, command: [`${bin}/node`] },
    { name: `Bun ${RUNTIMES.bun}`, command: [`${bin}/bun`] },
  ].map((runtime) => ({ ...runtime, folder, twin }));
}

/** The name by which race.ts takes its rival from another copy of the tree. */
export function groupsIn(folder: string): string {
  return pathToFileURL(`${folder}/bench/groups.ts`).href;
}

/** Gives the median of several processes, because a JIT varies between them. */
export async function race(
  { name, command, folder }: Runtime,
  rival: string,
  args: string[],
  processes = 3,
): Promise<Result> {
  const results: Result[] = [];
  while (results.length < processes) {
    const [ours, theirs] = JSON.parse(
      await run([...command, "bench/race.ts", rival, ...args], folder),
    );
    results.push({ rival, ours, theirs, ratio: ours / theirs });
  }
  results.sort((a, b) => a.ratio - b.ratio);
  const ratios = results.map(({ ratio }) => ratio.toFixed(2));
  const against = rival.startsWith("file:") ? "" : `, against ${rival}`;
  console.log(`${name}: ${args.join(" ")}${against}:`, ...ratios);
  return results[processes >> 1];
}
