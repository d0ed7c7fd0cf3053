// Races the working tree against a commit, and prints the ratios of their times.
// Both run today's benchmark.
//
//   deno task bench:against HEAD                   the programs, on each runtime
//   deno task bench:against db08eb3 deno gather    the named runtimes and groups
//   deno task bench:against HEAD first             only `first` runs, or `warm`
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
const firstWord = (name: string) => name.split(" ")[0].toLowerCase();

/** Takes the words that are among `all` off the command line. None means all. */
function take(all: string[]): string[] {
  const named = all.filter((name) => words.includes(name));
  for (const name of named) words.splice(words.indexOf(name), 1);
  return named.length ? named : all;
}

const runtimeNames = take(["deno", "node", "bun"]);
const methodNames = take(METHODS.map(firstWord));
const groups = choose(words.length ? words : ["programs"]);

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
  if (!runtimeNames.includes(firstWord(runtime.name))) continue;
  const table: Record<string, Record<string, string>> = {};
  for (const method of METHODS) {
    if (!methodNames.includes(firstWord(method))) continue;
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
