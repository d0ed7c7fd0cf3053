// The package inside a user's bundle.

import { deepStrictEqual, ok } from "node:assert";
import { cpSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { NAME, run } from "../../scripts/shell.ts";

/**
 * In bytes, minified and gzipped. They catch accidents, such as broken tree-shaking.
 * Never change code to save bytes: if the library has grown, raise them.
 */
const ALARMS = { all: 40_000, picker: 4000 };

/** Signs of code that `multiNth` does not need. */
const TRACES = [/\basync \w+\(/, /releaseLock/, /EvictedError/];

/** Signs of code that only `simulation` needs. */
const SIMULATION = [/blockSize/, /overlaps another/, /fill returned/];

export async function checkBundles(
  project: string,
  esbuild: string,
): Promise<void> {
  /** Prints the size of a bundle of `entry`, and checks what is in it. */
  async function check(
    title: string,
    kind: keyof typeof ALARMS,
    entry: string,
    folder: string,
    ...flags: string[]
  ): Promise<string> {
    await Deno.writeTextFile(`${folder}/entry.js`, entry);
    flags.push("--bundle", "--minify", "--format=esm");
    const code = await run([esbuild, ...flags, "entry.js"], folder);
    const { length } = gzipSync(code, { level: 9 });
    console.log(`${title}: ${length} bytes, minified and gzipped`);
    ok(length < ALARMS[kind], `That sets off the alarm at ${ALARMS[kind]}`);
    for (const trace of TRACES) {
      deepStrictEqual(trace.test(code), kind === "all", `${title}: ${trace}`);
    }
    return code;
  }
  const fromMain = `export { multiNth } from "${NAME}"`;
  const entry = `export * from "${NAME}/multi-nth"`;
  const all = await check(
    "Everything",
    "all",
    `export * from "${NAME}"`,
    project,
  );
  const others = "AsyncReiterator, memo, multiNthAsync, recurrence, Reiterator";
  const rest = `export { ${others} } from "${NAME}"`;
  const without = await check("All but simulation", "all", rest, project);
  for (const trace of SIMULATION) {
    ok(trace.test(all) && !trace.test(without), `Simulation: ${trace}`);
  }
  await check("multiNth from the main entry", "picker", fromMain, project);

  // JSR writes its own package.json for npm, without this field.
  const asOnJsr = `${project}/as-on-jsr`;
  const copy = `${asOnJsr}/node_modules/${NAME}`;
  cpSync(`${project}/node_modules/${NAME}`, copy, { recursive: true });
  await run(["npm", "pkg", "delete", "sideEffects"], copy);
  await check("The same, with no sideEffects", "all", fromMain, asOnJsr);
  await check("multi-nth, with no sideEffects", "picker", entry, asOnJsr);
  const keepAll = "--tree-shaking=false";
  await check("The same, with no shaking", "picker", entry, asOnJsr, keepAll);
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
    import * as entry from "@reiterator/reiterator/multi-nth";
    import { work } from "./work.js";
    work(library, entry).then(console.log);`,
  );
  const flags = "--bundle --minify --target=es2015 --outfile=es2015.js";
  await run([esbuild, ...flags.split(" "), "entry.js"], project);
  deepStrictEqual(await run([node, "es2015.js"], project), "ok\n");
  console.log("Built for ES2015: works");
}
