// Passes over 10^9 terms with `checkpoint`, and checks a thousand of them, read
// at random, against a formula. It prints, as JSON, the bytes that the Memo then
// keeps and the times in milliseconds. With the argument `mixed`, it first
// caches other kinds of value.

import { fibonacci, withCheckpoint } from "../checkpoint.ts";
import { floats } from "../data.ts";
import { verify } from "../group.ts";
import { mix } from "../mix.ts";
import { used } from "../used.ts";

const LAST = 1e9;
const indexes = Array.from(floats(1000), (x) => Math.floor(x * LAST));
const expected = indexes.map(fibonacci);
if (Deno.args.includes("mixed")) mix();

const before = used();
const start = performance.now();
const fib = withCheckpoint();
fib.at(LAST);
const passed = performance.now();
indexes.forEach((n, i) => verify(`Term ${n}`, fib.at(n), expected[i]));
const read = (performance.now() - passed) / indexes.length;
const bytes = used() - before;
// This also keeps the Memo alive until it has been measured.
verify("The last term", fib.at(LAST), fibonacci(LAST));
console.log(JSON.stringify({ bytes, pass: passed - start, read }));
