// The figures that the README repeats. Each bound is taken over all the rows of
// its kind, so that no row of the tables contradicts it.

import { ok } from "node:assert";
import { geometricMean } from "../data.ts";
import { ARRAY_CACHE, OURS } from "../group.ts";
import type { Memory } from "../memory.ts";
import type { ProgramRow } from "./programs.ts";

/** The rows of each table, by its name. A row without a name has the means. */
export type Tables = Record<string, ProgramRow[]>;

/** The ratios of first runs on Deno, each alone in its process. */
const firstRuns = (rows: ProgramRow[]) => rows.map(({ cells }) => cells[0][0]);

const mean = (rows: ProgramRow[]) => geometricMean(firstRuns(rows)).toFixed(1);

/** It rounds up, so that it stays a bound. */
const worst = (ratios: number[]) =>
  (Math.ceil(Math.max(...ratios) * 10) / 10).toFixed(1);

/** The worst first run, and in brackets the worst figure of any column. */
function upTo(rows: ProgramRow[]): string {
  const all = rows.flatMap(({ cells }) => cells.flat());
  return `up to ${worst(firstRuns(rows))} times (${worst(all)})`;
}

export function headlines(tables: Tables, memory: Memory): string {
  const rowsOf = (...names: string[]) =>
    names.flatMap((name) => tables[name]).filter(({ name }) => name);
  const cached = rowsOf("programs").filter(({ rival }) =>
    rival === ARRAY_CACHE
  );
  const streams = rowsOf("programs", "lines").filter((row) =>
    !cached.includes(row)
  );
  const long = rowsOf("long", "long-typed");
  const bytes = (cache: string, values: string) =>
    memory.perValue[cache][`2 million ${values}`].toFixed(0);

  ok(Math.abs(+mean(cached) - 1) < 0.25, "Reword the headline on array caches");
  return [
    "- **Against a ten-line array cache, time is about the same.** We take " +
    `${mean(cached)} times as long on the mean of ${cached.length} ` +
    `programs, and ${upTo(cached)} with many short caches or short loops.`,

    "- **A long sequence takes less memory.** Integers from -2^31 to " +
    `2^31 - 1 take ${bytes(OURS, "integers")} bytes each, and other ` +
    `numbers ${bytes(OURS, "floats")}, where the array cache takes ` +
    `${bytes(ARRAY_CACHE, "floats")}. Unsigned 32-bit integers, such as ` +
    "random ones, need `type: Uint32Array` to take 4. A sequence of up to " +
    "32,768 values [saves nothing](docs/performance.md#memory).",

    "- **A recurrence in bounded memory is slower than plain variables.** " +
    `Its first pass takes ${mean(long)} times as long on the mean, and ` +
    `${upTo(long)}. For that, each read is checked, a failure can be ` +
    "retried, and you write no code to reach an old term or to save your work.",

    "- **On a stream, a hand-written loop is usually faster,** by " +
    `${upTo(streams)}. The worst case is short records, because we await ` +
    "and copy each one.",
  ].join("\n");
}
