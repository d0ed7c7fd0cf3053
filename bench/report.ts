// Measures every row, and rewrites the figures in the docs and the chart.

import { cpus } from "node:os";
import {
  DENO,
  installTools,
  ROOT,
  run,
  RUNTIMES,
  scratch,
} from "../scripts/shell.ts";
import { chart } from "./chart.ts";
import { OURS } from "./group.ts";
import {
  measure,
  preparePortable,
  timeOn,
  timeOnDeno,
  type Timer,
} from "./measure.ts";
import { needs, PEER, type Row, ROWS, sides, type Times } from "./rows.ts";

const CHARTED = {
  "Fill from a generator": "fill",
  "Fill, in a program that uses many types": "mixed,fill",
  "Random read": "at",
  "Random read, in a program that uses many types": "mixed,at",
};

/** The times of each run that `rows` name, keyed by its arguments. */
async function measureAll(
  timer: Timer,
  rows: Row[],
  whole: string[] = [],
): Promise<Record<string, Times>> {
  const results: Record<string, Times> = {};
  for (const [key, same] of Map.groupBy(rows, (row) => `${row.run}`)) {
    const wanted = (name: string) =>
      whole.includes(key) || same.some((row) => needs(row, name));
    results[key] = await measure(timer, same[0].run, wanted);
    console.log(key, results[key]);
  }
  return results;
}

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "-"), ...rows].map((cells) =>
    `| ${cells.join(" | ")} |`
  ).join("\n");
}

const figure = (n: number): string => n.toFixed(n < 10 ? 2 : n < 100 ? 1 : 0);

function cells(row: Row, results: Record<string, Times>): string[] {
  const [[ourName, ours], [name, other]] = sides(row, results[`${row.run}`]);
  const ratio = (ours / other).toFixed(2);
  const target = row.target?.toFixed(2);
  return [
    row.work + (ourName.endsWith("Array") ? ` (${ourName})` : ""),
    figure(ours),
    name === OURS ? "no `type`" : name,
    figure(other),
    ratio,
    target ? `${target}${+ratio <= +target ? "" : " **missed**"}` : "",
  ];
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`. */
async function fillIn(
  path: string,
  parts: Record<string, string>,
): Promise<void> {
  let text = await Deno.readTextFile(`${ROOT}/${path}`);
  for (const [name, content] of Object.entries(parts)) {
    const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
    text = text.replace(
      new RegExp(`${open}.*${close}`, "s"),
      () => `${open}\n\n${content}\n\n${close}`,
    );
  }
  await Deno.writeTextFile(`${ROOT}/${path}`, text);
}

const HEAD = ["Work", "ns", "Against", "ns", "Ratio"];

using temporary = scratch();
const bin = await installTools(`${temporary.path}/tools`, RUNTIMES);
const folder = `${temporary.path}/bench`;
await preparePortable(folder);

const otherRows: string[][] = [];
for (const [runtime, version] of Object.entries(RUNTIMES)) {
  const rows = ROWS.filter((row) => row.headline);
  const results = await measureAll(timeOn(`${bin}/${runtime}`, folder), rows);
  otherRows.push(
    ...rows.map((
      row,
    ) => [`${runtime} ${version}`, ...cells(row, results).slice(0, -1)]),
  );
}
const deno = await measureAll(timeOnDeno, ROWS, Object.values(CHARTED));
const memory: Times = JSON.parse(
  await run([DENO, "run", "--v8-flags=--expose-gc", "bench/memory.ts"]),
);

const machine = `Deno ${Deno.version.deno}, ${cpus().length} cores of ${
  cpus()[0].model.trim()
}, ${Deno.build.os}`;
await fillIn("docs/performance.md", {
  deno: `Measured on ${machine}.\n\n` +
    table([...HEAD, "Target"], ROWS.map((row) => cells(row, deno))),
  others: table(["Runtime", ...HEAD], otherRows),
  memory: table(
    ["Cache", "Bytes for each value"],
    Object.entries(memory).map(([name, bytes]) => [name, bytes.toFixed(3)]),
  ),
});

function lead(run: string): string {
  const row = ROWS.find((row) => `${row.run}` === run && row.versus === PEER)!;
  const [[, ours], [, peer]] = sides(row, deno[run]);
  return (peer / ours).toFixed(1);
}
await fillIn("README.md", {
  headlines: [
    `- **${lead("fill")}×** as fast to fill.`,
    `- **${
      lead("mixed,fill")
    }×** as fast to fill in a program that uses many types.`,
    `- **${lead("at")}×** as fast to read at random.`,
  ].join("\n"),
});

await Deno.writeTextFile(
  `${ROOT}/docs/performance.svg`,
  chart(
    `Nanoseconds for each of a million floats. Shorter is better. ${machine}.`,
    Object.fromEntries(
      Object.entries(CHARTED).map(([title, key]) => [title, deno[key]]),
    ),
  ),
);
await run([DENO, "fmt", "README.md", "docs"]);
