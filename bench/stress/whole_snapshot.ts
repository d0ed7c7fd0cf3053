// Takes a snapshot of a rule with no `history`, passes it through JSON, and resumes
// it. Its arguments are the kind of values, and how many there are. It prints, as
// JSON, the milliseconds for that, and the bytes that the snapshot and the new Memo
// keep and that the process gains at its peak.

import { deepStrictEqual } from "node:assert";
import process from "node:process";
import { type MemoOptions, type Recurrence, recurrence } from "../../mod.ts";
import { used } from "../used.ts";

type Kind = [Recurrence<unknown, unknown>, MemoOptions<unknown, unknown>?];

const KINDS: Record<string, Kind> = {
  numbers: [(n) => n * 48_271 % 1_000_000_007],
  objects: [(n) => ({ place: n / 4, speed: n % 7 })],
  // With `history`, the snapshot has one value, which leads to all the others.
  links: [(n, self) => ({ n, before: n && self.at(n - 1) }), { history: 1 }],
  "numbers and nulls in turn": [(n) => n % 2 ? n : null],
  bytes: [(n) => n % 251, { type: Uint8Array }],
};

const [rule, options] = KINDS[Deno.args[0]];
const count = +Deno.args[1];
const old = recurrence(rule, options);
old.at(count - 1);

const before = { kept: used(), peak: process.memoryUsage().rss };
const start = performance.now();
const resume = JSON.parse(JSON.stringify(old.snapshot()));
const resumed = recurrence(rule, { ...options, resume });
const time = performance.now() - start;
const peak = process.resourceUsage().maxRSS * 1024 - before.peak;
const kept = used() - before.kept;

/** The whole chain would be too deep to compare. */
const withoutPast = (value: unknown) =>
  value instanceof Object ? { ...value, before: 0 } : value;

// This also keeps all three alive until they have been measured.
deepStrictEqual(
  [resumed.evaluated, withoutPast(resumed.at(count - 1))],
  [resume.evaluated, withoutPast(old.at(count - 1))],
);
console.log(JSON.stringify({ time, kept, peak }));
