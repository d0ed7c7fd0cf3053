// Measures everything, and rewrites the figures in the docs and the chart.
//
//   deno task bench:report               everything
//   deno task bench:report far           only the far terms of simulations
//   deno task bench:report other-far     only those in other cases
//   deno task bench:report greatest      only their greatest terms
//   deno task bench:report recurrence    only the same as recurrences
//   deno task bench:report long          only the long recurrences
//   deno task bench:report long-typed    only those with `type`
//   deno task bench:report checkpoint    only the table of that option
//   deno task bench:report lines         only delimiters and records

import { cpus } from "node:os";
import { DENO, ROOT, run, scratch } from "../scripts/shell.ts";
import { CHECKPOINTS } from "./checkpoint.ts";
import { PINNING } from "./cores.ts";
import { ARRAY_CACHE, type Group } from "./group.ts";
import { choose } from "./groups.ts";
import { LINES } from "./lines.ts";
import { LONG, LONG_TYPED } from "./long.ts";
import { PROGRAMS } from "./programs.ts";
import { inTree, race } from "./race.ts";
import { chart } from "./report/chart.ts";
import { headlines } from "./report/headlines.ts";
import { fillIn, table } from "./report/markdown.ts";
import { measureMemory, memoryTable } from "./report/memory.ts";
import { kindsIn, overview, type Tables } from "./report/overview.ts";
import {
  cellsOf,
  columnsFor,
  heading,
  racePrograms,
  rivalsIn,
} from "./report/programs.ts";
import { operationsTable, ROWS } from "./report/rows.ts";
import { copyTree, installRuntimes } from "./runtimes.ts";
import {
  AS_RECURRENCES,
  FAR_TERMS,
  GREATEST_TERMS,
  OTHER_FAR_TERMS,
} from "./simulation.ts";
import { TYPED } from "./typed.ts";

/** The tables that can be measured alone. */
const COSTS: Record<string, Group[]> = {
  far: FAR_TERMS,
  "other-far": OTHER_FAR_TERMS,
  greatest: GREATEST_TERMS,
  recurrence: AS_RECURRENCES,
  long: LONG,
  "long-typed": LONG_TYPED,
  checkpoint: CHECKPOINTS,
  lines: LINES,
};

const unknown = Deno.args.find((name) => !(name in COSTS));
if (unknown) {
  throw new Error(`No table is named "${unknown}": try ${Object.keys(COSTS)}`);
}

console.log(PINNING);
using temporary = scratch();
const folder = `${temporary.path}/tree`;
await copyTree(folder);
const runtimes = await installRuntimes(temporary.path);
const [deno] = runtimes;

const columns = columnsFor(runtimes);
const headings = columns.map(heading);

const tables: Tables = {};
const named = Deno.args.length ? Deno.args : Object.keys(COSTS);
for (const name of named) await reportCosts(name);
if (!Deno.args.length) await reportTheRest();
await run([DENO, "fmt", "README.md", "docs"]);

async function reportCosts(name: string): Promise<void> {
  const rows = await racePrograms(COSTS[name], columns, folder);
  tables[name] = rows;
  // A mean says nothing if the rows or their rivals are of different kinds.
  const rivals = new Set(COSTS[name].flatMap(rivalsIn));
  if (rivals.size > 1 || name === "other-far") rows.pop();
  await fillIn("docs/performance.md", {
    [name]: table(
      ["Work", ...headings],
      rows.map(cellsOf),
    ),
  });
}

async function reportTheRest(): Promise<void> {
  const programs = await racePrograms(PROGRAMS, columns, folder);
  const typed = await racePrograms(TYPED, columns, folder);

  const operations = await Promise.all(
    ROWS.map(async ({ work, args, rivals }) => {
      const [group] = choose(args.slice(-1));
      const present = rivalsIn(group).filter((name) => rivals.includes(name));
      const results = await Promise.all(present.map(async (rival) => {
        const sides = inTree(folder, rival);
        return {
          rival,
          ...await race({ runtime: deno, method: "warm", args, sides }, 3),
        };
      }));
      const [hardest] = results.sort((a, b) => b.ratio - a.ratio);
      const nanoseconds = hardest.ours * 1e6 / group.count!;
      return { work, nanoseconds, ...hardest };
    }),
  );

  const memory = await measureMemory();
  const mixedMemory = await measureMemory("mixed");

  const names = new Intl.ListFormat("en-GB").format(
    runtimes.map(({ name }) => name),
  );

  const kinds = kindsIn({ ...tables, programs });

  await fillIn("docs/performance.md", {
    overview: table(["Work", ...headings], overview(kinds).map(cellsOf)),
    machine:
      `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, ` +
      `under ${Deno.build.os}, with ${names}. ${PINNING}`,
    programs: table(
      ["Program", ...headings],
      programs.map((row) => {
        const isNamed = row.rival && row.rival !== ARRAY_CACHE;
        const title = isNamed ? `${row.title} (${row.rival})` : row.title;
        return cellsOf({ ...row, title });
      }),
    ),
    typed: table(
      ["Recurrence", ...headings],
      typed.map(cellsOf),
    ),
    operations: operationsTable(operations),
    memory: memoryTable(memory, mixedMemory),
  });

  await Deno.writeTextFile(
    `${ROOT}/docs/performance.svg`,
    chart(
      `Our time over the rival's, in the first run of a process on ${deno.name}. Shorter is better.`,
      programs.map(({ title, rival, cells }) => [
        rival ? `${title} (${rival})` : title,
        cells[0],
      ]),
    ),
  );
  // This comes last, because it throws if the figures no longer fit its words.
  await fillIn("README.md", {
    headlines: headlines(kinds, memory),
  });
}
