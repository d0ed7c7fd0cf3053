// Measures everything, and rewrites the figures in the docs and the chart.
//
//   deno task bench:report               everything
//   deno task bench:report checkpoint    only the table of that option

import { cpus } from "node:os";
import { DENO, ROOT, run, scratch } from "../scripts/shell.ts";
import { CHECKPOINTS } from "./checkpoint.ts";
import { PINNING } from "./cores.ts";
import { ARRAY_CACHE } from "./group.ts";
import { choose } from "./groups.ts";
import { PROGRAMS } from "./programs.ts";
import { inTree, race } from "./race.ts";
import { chart } from "./report/chart.ts";
import { headlines } from "./report/headlines.ts";
import { fillIn, table, two } from "./report/markdown.ts";
import {
  type Cell,
  columnsFor,
  heading,
  racePrograms,
  rivalsIn,
} from "./report/programs.ts";
import { operationsTable, ROWS } from "./report/rows.ts";
import { copyTree, installRuntimes } from "./runtimes.ts";
import { TYPED } from "./typed.ts";

const pair = (cell: Cell): string => cell.map(two).join("/");

console.log(PINNING);
using temporary = scratch();
const folder = `${temporary.path}/tree`;
await copyTree(folder);
const runtimes = await installRuntimes(temporary.path);
const [deno] = runtimes;

const columns = columnsFor(runtimes);
const headings = columns.map(heading);

// Each row has a rival of another kind, so their mean is left out.
const costs = (await racePrograms(CHECKPOINTS, columns, folder)).slice(0, -1);
await fillIn("docs/performance.md", {
  checkpoint: table(
    ["Work", ...headings],
    costs.map(({ title, cells }) => [title, ...cells.map(pair)]),
  ),
});
if (!Deno.args.includes("checkpoint")) await reportTheRest();
await run([DENO, "fmt", "README.md", "docs"]);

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

  const memory: {
    perValue: Record<string, number[]>;
    byte: number;
    window: number;
  } = JSON.parse(
    await run([DENO, "run", "--v8-flags=--expose-gc", "bench/memory.ts"]),
  );
  const window = `${(memory.window / 1000).toFixed(1)} kB`;

  const names = new Intl.ListFormat("en-GB").format(
    runtimes.map(({ name }) => name),
  );

  await fillIn("docs/performance.md", {
    machine:
      `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, ` +
      `under ${Deno.build.os}, with ${names}. ${PINNING}`,
    programs: table(
      ["Program", ...headings],
      programs.map(({ title, rival, cells }) => [
        rival && rival !== ARRAY_CACHE ? `${title} (${rival})` : title,
        ...cells.map(pair),
      ]),
    ),
    typed: table(
      ["Recurrence", ...headings],
      typed.map(({ title, cells }) => [title, ...cells.map(pair)]),
    ),
    operations: operationsTable(operations),
    memory: table(
      ["Cache", "A 32-bit integer", "A float"],
      Object.entries(memory.perValue).map(([name, bytes]) => [
        name,
        ...bytes.map(two),
      ]),
    ) +
      "\n\nWith `type: Uint8Array` a value takes " +
      `${two(memory.byte)} bytes. ` +
      `A cursor over floats with \`history: 64\` keeps ${window} in all.`,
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
  const { perValue } = memory;
  await fillIn("README.md", {
    headlines: headlines({ programs, operations, perValue, window }),
  });
}
