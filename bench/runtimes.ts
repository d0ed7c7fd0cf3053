// Installs the runtimes, and copies the trees that they race.

import { cpSync } from "node:fs";
import {
  DENO,
  installTools,
  npmInstall,
  pinned,
  ROOT,
  run,
  RUNTIMES,
} from "../scripts/shell.ts";
import { PEERS } from "./peers.ts";

export interface Runtime {
  name: string;
  command: string[];
}

/** Deno, Node and Bun, each ready to run a tree that is in `temporary`. */
export async function installRuntimes(temporary: string): Promise<Runtime[]> {
  const bin = await installTools(`${temporary}/tools`, RUNTIMES);
  await npmInstall(temporary, PEERS.map(pinned));
  return [
    { name: `Deno ${Deno.version.deno}`, command: [DENO, "run", "-A"] },
    { name: `Node ${RUNTIMES.node}`, command: [`${bin}/node`] },
    { name: `Bun ${RUNTIMES.bun}`, command: [`${bin}/bun`] },
  ];
}

/**
 * Puts today's benchmark in `folder`, with the library of `commit`, or else that
 * of the working tree.
 */
export async function copyTree(folder: string, commit?: string): Promise<void> {
  const library = ["mod.ts", "src"];
  for (const part of ["bench", "deno.json", ...commit ? [] : library]) {
    cpSync(`${ROOT}/${part}`, `${folder}/${part}`, { recursive: true });
  }
  if (!commit) return;
  await run(["git", "archive", "-o", `${folder}/a.tar`, commit, ...library]);
  await run(["tar", "-xf", "a.tar"], folder);
}
