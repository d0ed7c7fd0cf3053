// Measures everything, and rewrites the figures in the docs and the chart.

import { cpus } from "node:os";
import { DENO, ROOT, run, scratch } from "../scripts/shell.ts";
import { geometricMean } from "./data.ts";
import { ARRAY_CACHE, type Group, OURS } from "./group.ts";
import { choose } from "./groups.ts";
import { PROGRAMS } from "./programs.ts";
import { chart } from "./report/chart.ts";
import { fillIn, table } from "./report/markdown.ts";
import { installRuntimes, race, type Result } from "./report/measure.ts";
import { ROWS } from "./report/rows.ts";
import { raceTyped } from "./report/typed.ts";

const two = (n: number): string => n.toFixed(2);
const rivalsIn = (group: Group): string[] =>
  Object.keys(group.race().contestants).filter((name) => name !== OURS);

using temporary = scratch();
const [deno, ...others] = await installRuntimes(temporary.path);

/** For each program, the ratios alone and mixed: on Deno, then on the others. */
const programs: { title: string; rival: string; ratios: number[] }[] = [];
for (const program of PROGRAMS) {
  const [rival] = rivalsIn(program);
  const ratios = [];
  for (const runtime of [deno, ...others]) {
    for (const args of [[program.name], ["mixed", program.name]]) {
      const processes = runtime === deno ? 5 : 3;
      ratios.push((await race(runtime, rival, args, processes)).ratio);
    }
  }
  programs.push({ title: program.title!, rival, ratios });
}
const means = programs[0].ratios.map((_, column) =>
  geometricMean(programs.map(({ ratios }) => ratios[column]))
);
const worst = Math.max(...programs.flatMap(({ ratios }) => ratios.slice(0, 2)));
programs.push({ title: "Geometric mean", rival: "", ratios: means });

const typed = await raceTyped([deno, ...others]);

const operations: (Result & { work: string; nanoseconds: string })[] = [];
for (const { work, args, rivals } of ROWS) {
  const [group] = choose(args.slice(-1));
  const results = [];
  for (const rival of rivalsIn(group).filter((name) => rivals.includes(name))) {
    results.push(await race(deno, rival, args));
  }
  const [hardest] = results.sort((a, b) => b.ratio - a.ratio);
  const nanoseconds = (hardest.ours * 1e6 / group.count!).toFixed(1);
  operations.push({ work, nanoseconds, ...hardest });
}

const memory: {
  perValue: Record<string, number[]>;
  byte: number;
  window: number;
} = JSON.parse(
  await run([DENO, "run", "--v8-flags=--expose-gc", "bench/memory.ts"]),
);
const window = `${(memory.window / 1000).toFixed(1)} kB`;

const COLUMNS = ["Alone", "Mixed", ...others.map(({ name }) => name)];

/** Deno's two ratios get a column each, and another runtime's share one. */
function cells(ratios: number[]): string[] {
  const [alone, mixed, ...rest] = ratios.map(two);
  const pairs = others.map((_, i) => `${rest[2 * i]} / ${rest[2 * i + 1]}`);
  return [alone, mixed, ...pairs];
}

await fillIn("docs/performance.md", {
  machine: `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, ` +
    `under ${Deno.build.os}, with ${deno.name} unless a column says otherwise.`,
  programs: table(
    ["Program", "Against", ...COLUMNS],
    programs.map((
      { title, rival, ratios },
    ) => [title, rival, ...cells(ratios)]),
  ),
  typed: table(
    ["Recurrence", ...COLUMNS],
    typed.map(({ title, ratios }) => [title, ...cells(ratios)]),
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

const onArrays = programs.filter(({ rival }) => rival === ARRAY_CACHE);
const [integer, float] = memory.perValue[OURS].map((n) => n.toFixed(1));
const [fill, at] = ["Fill", "Random `at`"].map((work) =>
  two(operations.findLast((row) => row.work === work)!.ratio)
);
await fillIn("README.md", {
  headlines: [
    `- **Whole programs take ${two(means[0])} times as long** as the same ` +
    `programs written without this library, and ${two(means[1])} times in a ` +
    `process that also caches other kinds of value ("mixed"). Those are ` +
    `geometric means of all ${PROGRAMS.length} programs in the chart, and the ` +
    `worst single ratio is ${two(worst)}. In ${onArrays.length} of the ` +
    `programs, the rival is a hand-written array cache of ten lines.`,
    `- **An integer takes ${integer} bytes and a float ${float},** where the ` +
    `array cache takes ${memory.perValue[ARRAY_CACHE][1].toFixed(1)}. ` +
    `With \`history: 64\`, an endless walk keeps ${window}.`,
    `- **Against the fastest memoiser on npm that we tried,** a fill takes ` +
    `${fill} times as long and a random read ${at} times.`,
  ].join("\n"),
});

await Deno.writeTextFile(
  `${ROOT}/docs/performance.svg`,
  chart(
    `Our time over the rival's, on ${deno.name}. Shorter is better.`,
    programs.map(({ title, rival, ratios }) => [
      rival ? `${title} (${rival})` : title,
      ratios.slice(0, 2),
    ]),
  ),
);
await run([DENO, "fmt", "README.md", "docs"]);
