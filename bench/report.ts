// Measures everything, and rewrites the figures in the docs and the chart.

import { cpus } from "node:os";
import { DENO, ROOT, run, scratch } from "../scripts/shell.ts";
import { PINNING } from "./cores.ts";
import { ARRAY_CACHE, OURS } from "./group.ts";
import { choose } from "./groups.ts";
import { PROGRAMS } from "./programs.ts";
import { inTree, race } from "./race.ts";
import { chart } from "./report/chart.ts";
import { fillIn, table } from "./report/markdown.ts";
import {
  type Cell,
  columnsFor,
  heading,
  racePrograms,
  rivalsIn,
} from "./report/programs.ts";
import { ROWS } from "./report/rows.ts";
import { copyTree, installRuntimes } from "./runtimes.ts";
import { TYPED } from "./typed.ts";

const two = (n: number): string => n.toFixed(2);
const pair = (cell: Cell): string => cell.map(two).join("/");

console.log(PINNING);
using temporary = scratch();
const folder = `${temporary.path}/tree`;
await copyTree(folder);
const runtimes = await installRuntimes(temporary.path);
const [deno] = runtimes;

const columns = columnsFor(runtimes);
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
    const nanoseconds = (hardest.ours * 1e6 / group.count!).toFixed(1);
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

const headings = columns.map(heading);
const names = new Intl.ListFormat("en-GB").format(
  runtimes.map(({ name }) => name),
);

await fillIn("docs/performance.md", {
  machine: `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, ` +
    `under ${Deno.build.os}, with ${names}. ${PINNING}`,
  programs: table(
    ["Program", "Against", ...headings],
    programs.map((
      { title, rival, cells },
    ) => [title, rival, ...cells.map(pair)]),
  ),
  typed: table(
    ["Recurrence", ...headings],
    typed.map(({ title, cells }) => [title, ...cells.map(pair)]),
  ),
  operations: table(
    ["Work", "Our ns", "Against", "Ratio"],
    operations.map((row) => [
      row.work,
      row.nanoseconds,
      row.rival,
      two(row.ratio),
    ]),
  ),
  memory: table(
    ["Cache", "A 32-bit integer", "A float"],
    Object.entries(memory.perValue).map(([name, bytes]) => [
      name,
      ...bytes.map(two),
    ]),
  ) +
    `\n\nWith \`type: Uint8Array\` a value takes ${two(memory.byte)} bytes. ` +
    `A cursor over floats with \`history: 64\` keeps ${window} in all.`,
});

const [[alone, mixed], [warm]] = programs.at(-1)!.cells;
const worst = Math.max(...programs.flatMap(({ cells }) => cells[0]));
const onArrays = programs.filter(({ rival }) => rival === ARRAY_CACHE);
const [integer, float] = memory.perValue[OURS].map((n) => n.toFixed(1));
const [fill, at] = ["Fill", "Random `at`"].map((work) =>
  two(operations.findLast((row) => row.work === work)!.ratio)
);
await fillIn("README.md", {
  headlines: [
    `- **Run once, whole programs take ${two(alone)} times as long** as the ` +
    `same programs written without this library, and ${two(mixed)} times ` +
    `in a process that also caches other kinds of value ("mixed"). Those ` +
    `are geometric means of all ${PROGRAMS.length} programs in the chart, ` +
    `whose worst ratio is ${two(worst)}. In ${onArrays.length} of them, ` +
    `the rival is a hand-written array cache of ten lines.`,
    `- **Warm,** when one process runs a program again and again, they take ` +
    `${two(warm)} times as long.`,
    `- **An integer takes ${integer} bytes and a float ${float},** where the ` +
    `array cache takes ${memory.perValue[ARRAY_CACHE][1].toFixed(1)}. ` +
    `With \`history: 64\`, an endless walk keeps ${window}.`,
    `- **Against the fastest memoiser on npm that we tried,** a warm fill takes ` +
    `${fill} times as long and a random read ${at} times.`,
  ].join("\n"),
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
await run([DENO, "fmt", "README.md", "docs"]);
