// What the package adds to a user's bundle.

import { ok } from "node:assert";
import { gzipSync } from "node:zlib";
import { run } from "../shell.ts";

export async function checkBundles(
  project: string,
  esbuild: string,
): Promise<void> {
  /** `budget` is the most bytes that it may take, minified and gzipped. */
  async function bundle(names: string, budget: number): Promise<string> {
    const entry = `export ${names} from "@reiterator/reiterator"`;
    await Deno.writeTextFile(`${project}/entry.js`, entry);
    const flags = ["--bundle", "--minify", "--format=esm"];
    const code = await run([esbuild, ...flags, "entry.js"], project);
    const { length } = gzipSync(code, { level: 9 });
    console.log(`Bundle of ${names}: ${length} bytes, minified and gzipped`);
    ok(length < budget, `That is over its budget of ${budget}`);
    return code;
  }
  const all = await bundle("*", 13_050);
  const picker = await bundle("{ multiNth }", 3000);
  for (const trace of [/\basync \w+\(/, /releaseLock/]) {
    ok(trace.test(all) && !trace.test(picker), `multiNth brings in ${trace}`);
  }
}
