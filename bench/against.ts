// Races the working tree against a commit, and prints the ratios of their times.
// Both run today's benchmark.
//
//   deno task bench:against HEAD                   the programs, on each runtime
//   deno task bench:against db08eb3 deno gather    the named runtimes and groups
//   deno task bench:against HEAD --heats=5         the median of five races

import { parseArgs } from "node:util";
import { scratch } from "../scripts/shell.ts";
import { PINNING } from "./cores.ts";
import { geometricMean } from "./data.ts";
import { METHODS, OURS } from "./group.ts";
import { choose } from "./groups.ts";
import { type Entry, race } from "./race.ts";
import { copyTree, installRuntimes } from "./runtimes.ts";

const { values, positionals: [commit, ...words] } = parseArgs({
  args: Deno.args,
  options: { heats: { type: "string", default: "1" } },
  allowPositionals: true,
});
if (!commit) throw new Error("Name a commit: deno task bench:against HEAD");
const heats = Number(values.heats);
if (!(Number.isInteger(heats) && heats > 0)) {
  throw new Error(`Cannot run ${values.heats} heats: give a count from 1`);
}
const isRuntime = (word: string) => ["deno", "node", "bun"].includes(word);
const runtimeNames = words.filter(isRuntime);
const groupNames = words.filter((word) => !isRuntime(word));
const groups = choose(groupNames.length ? groupNames : ["programs"]);

const markSlower = (ratio: number): string =>
  ratio.toFixed(2) + (ratio > 1.1 ? " !" : "");

using temporary = scratch();
const sides: Entry["sides"] = [
  { folder: `${temporary.path}/tree`, contestant: OURS },
  { folder: `${temporary.path}/base`, contestant: OURS },
];
await copyTree(sides[0].folder);
await copyTree(sides[1].folder, commit);

for (const runtime of await installRuntimes(temporary.path)) {
  const runtimeName = runtime.name.split(" ")[0].toLowerCase();
  if (runtimeNames.length && !runtimeNames.includes(runtimeName)) continue;
  const table: Record<string, Record<string, string>> = {};
  for (const method of METHODS) {
    for (const mode of [[], ["mixed"]]) {
      const column = [method, ...mode].join(", ");
      const ratios = await Promise.all(groups.map(async ({ name }) => {
        const args = [...mode, name];
        return (await race({ runtime, method, args, sides }, heats)).ratio;
      }));
      ratios.push(geometricMean(ratios));
      ratios.forEach((ratio, row) => {
        const name = groups[row]?.name ?? "geometric mean";
        (table[name] ??= {})[column] = markSlower(ratio);
      });
    }
  }
  console.log(
    `\nThe working tree's time over that of ${commit}, on ${runtime.name}:`,
  );
  console.table(table);
}
console.log(`A ! marks what is more than 10% slower. ${PINNING}`);
