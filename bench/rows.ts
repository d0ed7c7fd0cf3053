// The rows of the report: what is compared with what, and the target for each.

import { ARRAY_CACHE, BY_HAND, FLOOR, OURS } from "./group.ts";
import { PEERS } from "./peers.ts";

/** Nanoseconds for each value, by contestant. */
export type Times = Record<string, number>;

export const PEER = "fastest peer";

export interface Row {
  work: string;
  /** Arguments of bench.ts. */
  run: string[];
  versus: string;
  /** The most that our time may be, as a multiple of the other's. */
  target?: number;
  /** Our side, where that is not just `OURS`: the slowest of these. */
  ours?: RegExp;
  /** Also measured on Node and Bun. */
  headline?: boolean;
}

const mixed = (group: string): string[] => ["mixed", group];

// deno-fmt-ignore
export const ROWS: Row[] = [
  { work: "fill", run: ["fill"], versus: FLOOR, target: 1.3 },
  { work: "fill", run: ["fill"], versus: ARRAY_CACHE, target: 1 / 2 },
  { work: "fill", run: ["fill"], versus: PEER, target: 1 / 2.5, headline: true },
  { work: "fill 10^7", run: ["fill 10^7"], versus: FLOOR, target: 1.3 },
  { work: "fill 10^7", run: ["fill 10^7"], versus: ARRAY_CACHE, target: 1 / 2 },
  { work: "fill 10^7", run: ["fill 10^7"], versus: PEER, target: 1 / 2.5 },
  { work: "fill, mixed", run: mixed("fill"), versus: PEER, target: 1 / 6, headline: true },
  { work: "build and fill 16 values", run: ["fill 16"], versus: ARRAY_CACHE, target: 1.5 },
  { work: "random `at`", run: ["at"], versus: ARRAY_CACHE, target: 1 },
  { work: "random `at`", run: ["at"], versus: PEER, headline: true },
  { work: "random `at`, mixed", run: mixed("at"), versus: ARRAY_CACHE, target: 1 / 2 },
  { work: "random `at`, mixed", run: mixed("at"), versus: PEER, headline: true },
  { work: "`gather` with `type`, mixed", run: mixed("gather"), versus: FLOOR, target: 1.6 },
  { work: "replay by `next()`", run: ["replay by next"], versus: PEER, target: 1 },
  { work: "replay by `for...of`", run: ["replay by for...of"], versus: PEER, target: 1, headline: true },
  { work: "first pass by `for...of`", run: ["first pass"], versus: PEER, target: 1 },
  { work: "fill, slowest `type`, mixed", run: mixed("fill by type"), ours: /Array$/, versus: OURS, target: 1.5 },
  { work: "`at`, slowest `type`, mixed", run: mixed("at by type"), ours: /Array$/, versus: OURS, target: 1.5 },
  { work: "sum over `chunks()` with `type`", run: ["chunks"], versus: FLOOR, target: 1.2 },
  { work: "sum over `chunks()`", run: ["chunks, untyped"], versus: FLOOR, target: 1.2 },
  { work: "`slice` with `type`", run: ["slice"], versus: FLOOR, target: 1.3 },
  { work: "`slice`", run: ["slice, untyped"], versus: FLOOR, target: 1.3 },
  { work: "`fromChunks`, floats", run: ["fromChunks"], versus: FLOOR, target: 1.5 },
  { work: "`fromChunks`, bytes", run: ["fromChunks, bytes"], versus: FLOOR, target: 1.5 },
  { work: "`next()` and `peek(3)`, `history: 0`", run: ["peek"], versus: PEER, target: 1 },
  { work: "`multiNth`, every 100th", run: ["multiNth"], versus: BY_HAND, target: 1.2 },
  { work: "`multiNth`, every 2nd", run: ["multiNth, dense"], versus: BY_HAND, target: 1.2 },
  { work: "`multiNth` on an array, gaps of 1000", run: ["multiNth, array"], ours: /1000/, versus: "gaps of 1" },
  { work: "`memo` recurrence", run: ["recurrence"], versus: BY_HAND, target: 1.5 },
  { work: "async fill", run: ["async fill"], versus: PEER, target: 1 },
  { work: "async replay", run: ["async replay"], versus: PEER, target: 1 },
  { work: "async first pass", run: ["async first pass"], versus: PEER },
];

/** The contestants that a row needs, out of all in its group. */
export function needs(row: Row, name: string): boolean {
  return isOurs(row, name) || isOther(row, name);
}

function isOurs({ ours }: Row, name: string): boolean {
  return ours ? ours.test(name) : name === OURS;
}

function isOther({ versus }: Row, name: string): boolean {
  return versus === PEER ? PEERS.includes(name) : name === versus;
}

/** Our slowest entry and the other side's fastest, as `[name, time]`. */
export function sides(row: Row, times: Times): [string, number][] {
  const sorted = Object.entries(times).sort((a, b) => a[1] - b[1]);
  return [
    sorted.findLast(([name]) => isOurs(row, name))!,
    sorted.find(([name]) => isOther(row, name))!,
  ];
}
