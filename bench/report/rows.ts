// The single operations in the report, and what each is compared with.

import {
  ARRAY_CACHE,
  FLOOR,
  OUR_AT,
  OUR_FILL,
  OUR_FULL_MEMO,
  OUR_LOOP,
  OWN_SLICE,
  RING,
} from "../group.ts";
import { PEERS } from "../peers.ts";
import { range, table, two } from "./markdown.ts";

export interface Row {
  work: string;
  /** Arguments of bench.ts. */
  args: string[];
  /** The row shows the one of these that does best against us. */
  rivals: string[];
}

function rows(work: string, args: string[], ...sets: string[][]): Row[] {
  return sets.map((rivals) => ({ work, args, rivals }));
}

// deno-fmt-ignore
export const ROWS: Row[] = [
  rows("Fill", ["fill"], [FLOOR], [ARRAY_CACHE], PEERS),
  rows("Fill, mixed", ["mixed", "fill"], PEERS),
  rows("Build and fill 16 values", ["fill 16"], [ARRAY_CACHE]),
  rows("A rule with `history: 55`", ["look back"], [OUR_FULL_MEMO], [ARRAY_CACHE], [RING]),
  rows("Random `at`", ["at"], [FLOOR], [ARRAY_CACHE], PEERS),
  rows("Random `at`, mixed", ["mixed", "at"], [ARRAY_CACHE], PEERS),
  rows("`gather` with `type`", ["gather"], [FLOOR], [OUR_AT]),
  rows("`gather`", ["gather, untyped"], [FLOOR], [OUR_AT]),
  rows("`bisect`, all cached", ["bisect"], [FLOOR]),
  rows("`bisect`, nothing cached", ["cold bisect"], [OUR_FILL]),
  rows("Replay by `for...of`", ["replay"], PEERS),
  rows("Replay by a fork's `next()`", ["steps"], [FLOOR]),
  rows("First pass by `for...of`", ["first pass"], PEERS),
  rows("`next()` and `peek(3)`, `history: 0`", ["peek"], PEERS),
  rows("`slice()` of 4,000", ["slice 4000"], [OWN_SLICE]),
  rows("`slice()`", ["slice"], [OWN_SLICE]),
  rows("`slice()` of integers", ["slice, integers"], [OWN_SLICE]),
  rows("Sum over `chunks()` with `type`", ["chunks"], [FLOOR]),
  rows("Sum over `chunks()`", ["chunks, untyped"], [FLOOR], [OUR_LOOP]),
  rows("Async fill", ["async fill"], PEERS),
  rows("Async replay", ["async replay"], PEERS),
  rows("Async first pass", ["async first pass"], PEERS),
].flat();

/** The outcome of one of the `ROWS`. */
export interface Operation {
  work: string;
  nanoseconds: number;
  rival: string;
  ratio: number;
}

/** A line for each kind of work, with the ratio to each of its rivals. */
export function operationsTable(operations: Operation[]): string {
  const byWork = Map.groupBy(operations, ({ work }) => work);
  return table(
    ["Work", "Our ns", "Ratio to each rival"],
    Array.from(byWork, ([work, races]) => [
      work,
      range(races.map(({ nanoseconds }) => nanoseconds)),
      races.map(({ rival, ratio }) => `${rival} **${two(ratio)}**`).join(
        ", ",
      ),
    ]),
  );
}
