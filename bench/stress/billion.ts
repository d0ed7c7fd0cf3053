// Passes over 10^9 terms, and checks a thousand of them, read at random, against a
// formula. It prints, as JSON, the bytes that the Memo then keeps and the times in
// milliseconds. With the argument `mixed`, it first caches other kinds of value. It
// writes a snapshot to the path that comes last.

import { ok } from "node:assert";
import { fibonacci } from "../checkpoint.ts";
import { verify } from "../group.ts";
import { mix, mixSimulations } from "../mix.ts";
import { used } from "../used.ts";
import { calls, LAST, sampleTerms, terms } from "./terms.ts";

const samples = sampleTerms();
if (Deno.args.includes("mixed")) mix(), mixSimulations();

const before = used();
const start = performance.now();
const fib = terms();
fib.at(LAST);
const passed = performance.now();
for (const [n, term] of samples) {
  const before = calls;
  verify(`Term ${n}`, fib.at(n), term);
  ok(calls - before <= 1, "An old term took more than one call of fill");
}
const read = (performance.now() - passed) / samples.length;
const bytes = used() - before;
// This also keeps the Memo alive until it has been measured.
verify("The last term", fib.at(LAST), fibonacci(LAST));
Deno.writeTextFileSync(Deno.args.at(-1)!, JSON.stringify(fib.snapshot()));
console.log(JSON.stringify({ bytes, pass: passed - start, read }));
