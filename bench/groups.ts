// Every group, and the choice among them from the command line.

import { CHECKPOINTS } from "./checkpoint.ts";
import type { Group } from "./group.ts";
import { LINES } from "./lines.ts";
import { LONG, LONG_TYPED } from "./long.ts";
import { mix } from "./mix.ts";
import { ASYNC } from "./operations/async.ts";
import { SEARCHES } from "./operations/bisect.ts";
import { FILLS } from "./operations/fill.ts";
import { ITERATIONS } from "./operations/iterate.ts";
import { READS } from "./operations/read.ts";
import { LOOK_BACK } from "./operations/recurrence.ts";
import { PROGRAMS } from "./programs.ts";
import {
  AS_RECURRENCES,
  FAR_TERMS,
  GREATEST_TERMS,
  OTHER_FAR_TERMS,
} from "./simulation.ts";
import { TYPED } from "./typed.ts";

/** The sets of groups that have a name of their own. */
const SETS = new Map([
  ["programs", PROGRAMS],
  ["typed", TYPED],
  ["far", FAR_TERMS],
  ["other-far", OTHER_FAR_TERMS],
  ["greatest", GREATEST_TERMS],
  ["recurrence", AS_RECURRENCES],
  ["long", LONG],
  ["long-typed", LONG_TYPED],
  ["checkpoint", CHECKPOINTS],
  ["lines", LINES],
]);

const GROUPS = [
  ...[...SETS.values()].flat(),
  ...FILLS,
  LOOK_BACK,
  ...READS,
  ...SEARCHES,
  ...ITERATIONS,
  ...ASYNC,
];

/** The named groups, or all. `mixed` among the names mixes the process first. */
export function choose(args: string[]): Group[] {
  const groups = args.filter((name) => name !== "mixed").flatMap((name) => {
    const group = SETS.get(name) ?? GROUPS.find((group) => group.name === name);
    if (group) return group;
    const known = GROUPS.map((group) => `"${group.name}"`).join(", ");
    throw new Error(`No group is named "${name}": choose from ${known}`);
  });
  const chosen = groups.length ? groups : GROUPS;
  if (args.includes("mixed")) {
    mix();
    for (const more of new Set(chosen.map(({ mix }) => mix))) more?.();
  }
  return chosen;
}
