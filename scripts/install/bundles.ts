// What the package adds to a user's bundle. The sizes are alarms for accidents,
// such as broken tree-shaking. They are not targets.

import { ok } from "node:assert";
import { gzipSync } from "node:zlib";
import { run } from "../shell.ts";

export async function checkBundles(
  project: string,
  esbuild: string,
): Promise<void> {
  /** Fails at `alarm` bytes, minified and gzipped. */
  async function bundle(names: string, alarm: number): Promise<string> {
    const entry = `export ${names} from "@reiterator/reiterator"`;
    await Deno.writeTextFile(`${project}/entry.js`, entry);
    const flags = ["--bundle", "--minify", "--format=esm"];
    const code = await run([esbuild, ...flags, "entry.js"], project);
    const { length } = gzipSync(code, { level: 9 });
    console.log(`Bundle of ${names}: ${length} bytes, minified and gzipped`);
    ok(length < alarm, `That sets off the alarm at ${alarm} bytes`);
    return code;
  }
  const all = await bundle("*", 16_000);
  const picker = await bundle("{ multiNth }", 4000);
  for (const trace of [/\basync \w+\(/, /releaseLock/]) {
    ok(trace.test(all) && !trace.test(picker), `multiNth brings in ${trace}`);
  }
}
