// Takes and resumes a snapshot of as many terms as its argument says, with no
// `history`. It prints, as JSON, the milliseconds for that, and the bytes that the
// snapshot and the new Memo keep and that the process gains at its peak.

import process from "node:process";
import { type Recurrence, recurrence } from "../../mod.ts";
import { fibonacci } from "../checkpoint.ts";
import { verify } from "../group.ts";
import { used } from "../used.ts";

const rule: Recurrence<number> = (n, f) =>
  (f.at(n - 1) + f.at(n - 2)) % 1_000_000_007;

const count = +Deno.args[0];
const old = recurrence(rule, { prefix: [0, 1] });
old.at(count - 1);

const before = { kept: used(), peak: process.memoryUsage().rss };
const start = performance.now();
const resume = old.snapshot();
const fib = recurrence(rule, { resume });
const time = performance.now() - start;
const peak = process.resourceUsage().maxRSS * 1024 - before.peak;
const kept = used() - before.kept;

// This also keeps all three alive until they have been measured.
verify("The counts", old.evaluated + resume.evaluated, 2 * fib.evaluated);
verify("The next term", fib.at(count), fibonacci(count));
console.log(JSON.stringify({ time, kept, peak }));
