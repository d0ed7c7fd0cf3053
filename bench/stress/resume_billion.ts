// Resumes the snapshot that billion.ts wrote, and checks a thousand terms against
// a formula. It prints the milliseconds from the file to the first far term.

import { ok } from "node:assert";
import { fibonacci } from "../checkpoint.ts";
import { verify } from "../group.ts";
import { LAST, sampleTerms, terms } from "./terms.ts";

const FAR = 777_777_777;

const start = performance.now();
const fib = terms(JSON.parse(Deno.readTextFileSync(Deno.args.at(-1)!)));
const far = fib.at(FAR);
const time = performance.now() - start;

verify("The far term", far, fibonacci(FAR));
ok(fib.evaluated > LAST, "The snapshot has lost terms");
for (const [n, term] of sampleTerms()) verify(`Term ${n}`, fib.at(n), term);
verify("A new term", fib.at(LAST + 99_999), fibonacci(LAST + 99_999));
console.log(time);
