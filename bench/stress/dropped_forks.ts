// Prints how many milliseconds the engine takes to collect some dropped forks.
// It runs on Deno and on Bun, because their registries differ.

import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { Reiterator } from "../../mod.ts";

const { gc } = globalThis as unknown as { gc(): void };

function dropForks(root: Reiterator<string>, count: number): void {
  while (count--) root.fork();
}

const root = new Reiterator("ab", { history: 0 });
// A closed fork's `oldest` rises when the last dropped fork has let go.
const witness = root.fork();
witness.close();
dropForks(root, +process.argv[2]);
root.index = 1;

const start = performance.now();
for (let turn = 0; witness.oldest === 0; turn++) {
  if (turn === 10_000) throw new Error("A dropped fork still holds its values");
  if (turn % 1000 === 0) gc();
  await sleep();
}
console.log(performance.now() - start);
