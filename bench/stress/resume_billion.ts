// Resumes the snapshot that billion.ts wrote, and checks a thousand terms against
// a formula. It prints the milliseconds from the file to the first far term.

import { fibonacci, withCheckpoint } from "../checkpoint.ts";
import { verify } from "../group.ts";
import { LAST, sampleTerms } from "./terms.ts";

const FAR = 777_777_777;

const start = performance.now();
const fib = withCheckpoint(JSON.parse(Deno.readTextFileSync(Deno.args[0])));
const far = fib.at(FAR);
const time = performance.now() - start;

verify("The far term", far, fibonacci(FAR));
verify("The count of known terms", fib.evaluated, LAST + 1);
for (const [n, term] of sampleTerms()) verify(`Term ${n}`, fib.at(n), term);
verify("A new term", fib.at(LAST + 99_999), fibonacci(LAST + 99_999));
console.log(time);
