// Runs races, each in processes of its own, so that none inherits another's
// type feedback.

import { cpSync } from "node:fs";
import config from "../../deno.json" with { type: "json" };
import { npmInstall, ROOT, run } from "../../scripts/shell.ts";
import { PEERS } from "../peers.ts";

export interface Runtime {
  name: string;
  command: string[];
  folder: string;
}

export interface Result {
  rival: string;
  /** Milliseconds for one run. */
  ours: number;
  theirs: number;
  ratio: number;
}

/** Copies the benchmark to `folder`, with the peers where Node looks. */
export async function copyWithPeers(folder: string): Promise<void> {
  const imports: Record<string, string> = config.imports;
  await npmInstall(
    folder,
    PEERS.map((peer) => imports[peer].slice("npm:".length)),
  );
  for (const part of ["mod.ts", "src", "bench"]) {
    cpSync(`${ROOT}/${part}`, `${folder}/${part}`, { recursive: true });
  }
}

/** The process with the median ratio: a JIT does not always decide alike. */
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
  console.log(`${name}: ${args.join(" ")}, against ${rival}:`, ...ratios);
  return results[processes >> 1];
}
