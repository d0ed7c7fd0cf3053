// The figures that the README repeats.

import { ok } from "node:assert";
import { ARRAY_CACHE, OURS } from "../group.ts";
import type { Memory } from "../memory.ts";
import type { ProgramRow } from "./programs.ts";

/** The last of `programs` has the means. */
export function headlines(programs: ProgramRow[], memory: Memory): string {
  /** The worst of some programs' first runs, which must bear out the words. */
  function slowest(...names: string[]): string {
    const rows = names.map((name) =>
      programs.find((row) => row.name === name)!
    );
    const ratio = Math.max(...rows.map(({ cells: [[alone]] }) => alone));
    ok(ratio > 1.1, `Reword the headlines: ${names} are no longer slower`);
    return ratio.toFixed(1);
  }
  const short = slowest("tables", "samples", "pascal", "primes");
  const streams = slowest("average", "merge", "lexer");

  const [[mean]] = programs.at(-1)!.cells;
  ok(Math.abs(mean - 1) < 0.2, `Reword the headlines: the mean is ${mean}`);
  const bytes = (cache: string, values: string) =>
    memory.perValue[cache][`2 million ${values}`].toFixed(0);
  return [
    `- **Time is about the same.** On the mean of ${programs.length - 1} ` +
    `whole programs, we take ${mean.toFixed(1)} times as long as that cache, ` +
    `or as the best rival where a cache does not fit.`,
    `- **A long sequence takes less memory.** An integer takes ` +
    `${bytes(OURS, "integers")} bytes and a float ${bytes(OURS, "floats")}, ` +
    `where the array cache takes ${bytes(ARRAY_CACHE, "floats")}. A sequence ` +
    `of up to 32,768 values [saves nothing](docs/performance.md#memory).`,
    `- **We are slower** with many short caches or short loops, by up to ` +
    `${short} times. On a stream, we take up to ${streams} times as long as ` +
    `a hand-written loop.`,
  ].join("\n");
}
