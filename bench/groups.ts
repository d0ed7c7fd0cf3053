// Every group, and the choice among them from the command line.

import { ASYNC } from "./async.ts";
import { FILLS } from "./fill.ts";
import type { Group } from "./group.ts";
import { ITERATIONS } from "./iterate.ts";
import { mix } from "./mix.ts";
import { READS } from "./read.ts";
import { TYPED } from "./typed.ts";

const GROUPS = [...FILLS, ...READS, ...ITERATIONS, ...ASYNC, ...TYPED];

/** The named groups, or all. `mixed` among the names mixes the process first. */
export function choose(args: string[]): Group[] {
  const names = args.filter((name) => name !== "mixed");
  const groups = names.map((name) => {
    const group = GROUPS.find((group) => group.name === name);
    if (group) return group;
    const known = GROUPS.map((group) => `"${group.name}"`).join(", ");
    throw new Error(`No group is named "${name}": choose from ${known}`);
  });
  if (args.includes("mixed")) mix();
  return groups.length ? groups : GROUPS;
}
