// Races the working tree against a commit, and prints the ratios of their times.
// Both run today's benchmark, by turns in one process.
//
//   deno task bench:against HEAD                   the programs, on each runtime
//   deno task bench:against db08eb3 deno gather    the named runtimes and groups

import { cpSync } from "node:fs";
import { ROOT, run, scratch } from "../scripts/shell.ts";
import { geometricMean } from "./data.ts";
import { choose } from "./groups.ts";
import {
  groupsIn,
  installRuntimes,
  race,
  type Runtime,
} from "./report/measure.ts";

const [commit, ...words] = Deno.args;
if (!commit) throw new Error("Name a commit: deno task bench:against HEAD");
const isRuntime = (word: string) => ["deno", "node", "bun"].includes(word);
const runtimeNames = words.filter(isRuntime);
const groupNames = words.filter((word) => !isRuntime(word));
const groups = choose(groupNames.length ? groupNames : ["programs"]);

using temporary = scratch();
const folder = `${temporary.path}/commit`;
cpSync(`${ROOT}/bench`, `${folder}/bench`, { recursive: true });
await run(["git", "archive", "-o", `${folder}/a.tar`, commit, "mod.ts", "src"]);
await run(["tar", "-xf", "a.tar"], folder);
cpSync(`${ROOT}/deno.json`, `${folder}/deno.json`);

/** Swaps which side loads first, because that side is often slower. */
async function compare(tree: Runtime, args: string[]): Promise<number> {
  const forth = await race(tree, groupsIn(folder), args);
  const back = await race({ ...tree, folder }, groupsIn(tree.folder), args);
  return Math.sqrt(forth.ratio / back.ratio);
}

const table: Record<string, Record<string, number>> = {};
function record(row: string, column: string, ratio: number): void {
  (table[row] ??= {})[column] = +ratio.toFixed(2);
}

for (const runtime of await installRuntimes(temporary.path)) {
  const runtimeName = runtime.name.split(" ")[0].toLowerCase();
  if (runtimeNames.length && !runtimeNames.includes(runtimeName)) continue;
  for (const mode of [[], ["mixed"]]) {
    const column = [runtimeName, ...mode].join(", ");
    const ratios = [];
    for (const { name } of groups) {
      const ratio = await compare(runtime, [...mode, name]);
      ratios.push(ratio);
      record(name, column, ratio);
    }
    record("geometric mean", column, geometricMean(ratios));
  }
}
console.log(`\nThe working tree's time over that of ${commit}:`);
console.table(table);
