// The package inside a user's bundle.

import { deepStrictEqual, ok } from "node:assert";
import { gzipSync } from "node:zlib";
import { run } from "../../scripts/shell.ts";

/** The sizes are alarms for accidents such as broken tree-shaking, not targets. */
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

/** A bundler rewrites newer syntax for an old target, not always faithfully. */
export async function checkOldTarget(
  project: string,
  esbuild: string,
  node: string,
): Promise<void> {
  await Deno.writeTextFile(
    `${project}/entry.js`,
    `import * as library from "@reiterator/reiterator";
    import { work } from "./work.js";
    work(library).then(console.log);`,
  );
  const flags = "--bundle --minify --target=es2015 --outfile=es2015.js";
  await run([esbuild, ...flags.split(" "), "entry.js"], project);
  deepStrictEqual(await run([node, "es2015.js"], project), "ok\n");
  console.log("Built for ES2015: works");
}
