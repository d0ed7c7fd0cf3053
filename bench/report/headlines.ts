// The figures that the README repeats. Each names the cases that it was measured on,
// because none is a bound for other programs.

import { ok } from "node:assert";
import { geometricMean } from "../data.ts";
import { ARRAY_CACHE, OURS } from "../group.ts";
import type { Memory } from "../memory.ts";
import type { Kinds } from "./overview.ts";
import type { ProgramRow } from "./programs.ts";

/** The ratios of first runs on Deno, each alone in its process. */
const firstRuns = (rows: ProgramRow[]) => rows.map(({ cells }) => cells[0][0]);

const mean = (rows: ProgramRow[]) => geometricMean(firstRuns(rows)).toFixed(1);

function slowest(rows: ProgramRow[]): string {
  const ratios = firstRuns(rows);
  const highest = Math.max(...ratios);
  const name = rows[ratios.indexOf(highest)].name.split(" ").at(-1);
  return `${highest.toFixed(1)} on the slowest, \`${name}\``;
}

export function headlines(kinds: Kinds, memory: Memory): string {
  const { cached, far, greatest, recurrence, bulk, short } = kinds;
  const bytes = (cache: string, values: string) =>
    memory.perValue[cache][`2 million ${values}`].toFixed(0);

  for (const rows of [far, cached]) {
    ok(Math.abs(+mean(rows) - 1) < 0.25, "Reword the headlines");
  }
  return [
    "- **A simulation runs at about the speed of a loop with keyframes.** On " +
    `${far.length} programs, such as random generators and the Lorenz ` +
    `system, a far term takes ${mean(far)} times as long on the mean. To ` +
    `look at every term takes ${mean(greatest)} times as long.`,

    "- **A recurrence in bounded memory is slower.** Written as recurrences, " +
    `the same programs take ${mean(recurrence)} times as long as the loop on ` +
    `the mean, and ${slowest(recurrence)}.`,

    "- **Keeping every value takes about the time of a ten-line array cache.** " +
    `On ${cached.length} programs, we take ${mean(cached)} times as long on ` +
    `the mean, and ${slowest(cached)}. In a sequence of two million, a ` +
    `signed 32-bit integer takes ${bytes(OURS, "integers")} bytes and a ` +
    `float ${bytes(OURS, "floats")}, where the array cache takes ` +
    `${bytes(ARRAY_CACHE, "floats")}.`,

    "- **Awaiting each short record of a stream is slow.** On records of 15 " +
    `bytes in ${short.length} formats, it takes ${mean(short)} times as long ` +
    "as a hand-written loop. [Parsing all that have come]" +
    `(docs/guide.md#parse-millions-of-short-records) takes ${mean(bulk)}.`,
  ].join("\n");
}
