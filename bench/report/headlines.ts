// The figures that the README repeats.

import { ok } from "node:assert";
import { ARRAY_CACHE, OURS } from "../group.ts";
import { range, two } from "./markdown.ts";
import type { ProgramRow } from "./programs.ts";
import type { Operation } from "./rows.ts";

export interface Figures {
  /** The last row has the means. */
  programs: ProgramRow[];
  operations: Operation[];
  /** The bytes of an integer and of a float, in each kind of cache. */
  perValue: Record<string, number[]>;
  /** What a cursor with `history: 64` keeps. */
  window: string;
}

export function headlines(
  { programs, operations, perValue, window }: Figures,
): string {
  /** The range of some programs' first runs, which must bear out the words. */
  function span(claim: "faster" | "slower", ...names: string[]): string {
    const ratios = names.map((name) => {
      const [[ratio]] = programs.find((row) => row.name === name)!.cells;
      const isTrue = claim === "faster" ? ratio < 1 : ratio > 1;
      ok(isTrue, `Reword the headlines: ${name} is no longer ${claim}`);
      return ratio;
    });
    return range(ratios, 2, " to ");
  }
  const long = span("faster", "hofstadter", "catalan", "renewal", "passes");
  const short = span("slower", "tables", "samples", "pascal");
  const loops = span("slower", "primes");
  const streams = span("slower", "average", "merge", "lexer");

  const [[alone, mixed], [warm]] = programs.at(-1)!.cells;
  const worst = Math.max(...programs.flatMap(({ cells }) => cells[0]));
  const [integer, float] = perValue[OURS].map((n) => n.toFixed(1));
  const [fill, at] = ["Fill", "Random `at`"].map((work) =>
    two(operations.findLast((row) => row.work === work)!.ratio)
  );
  return [
    `- **It is faster than a ten-line array cache** on some long sequences ` +
    `that are read over and over: it takes ${long} times as long.`,
    `- **It is slower** with many short caches (${short}) or many short ` +
    `loops (${loops}), and than a hand-written loop on a stream (${streams}).`,
    `- **The geometric mean of all ${programs.length - 1} programs is ` +
    `${two(alone)}** on a first run, and ${two(warm)} warm. In a process ` +
    `that also caches other kinds of value ("mixed") it is ${two(mixed)}, ` +
    `and the worst is ${two(worst)}.`,
    `- **An integer takes ${integer} bytes and a float ${float},** where the ` +
    `array cache takes ${perValue[ARRAY_CACHE][1].toFixed(1)}. ` +
    `With \`history: 64\`, an endless walk keeps ${window}.`,
    `- **Against the fastest memoiser on npm that we tried,** a warm fill ` +
    `takes ${fill} times as long and a random read ${at} times.`,
  ].join("\n");
}
