// Programs that must run on an installed package.

import { deepStrictEqual, match, ok } from "node:assert";
import { basename } from "node:path";
import { type InstalledBrowser, runInBrowser } from "../../scripts/browser.ts";
import { EXAMPLES } from "../../scripts/doc_examples.ts";
import { NAME, run } from "../../scripts/shell.ts";

/** Does real work with the package, on the runtime that `command` starts. */
export async function checkWork(
  project: string,
  command: string[],
): Promise<void> {
  match(
    await run([...command, "main.js"], project),
    /^ok\nReiterator \{\s+index: 1,\s+evaluated: 1,.*first: \[ .a. \]/s,
  );
}

/**
 * Runs the first example in the docs of each entry, on a runtime that takes
 * TypeScript. It puts `scheme` before the name of the package.
 */
export async function checkFirstExamples(
  project: string,
  command: string[],
  scheme = "",
): Promise<void> {
  for (const entry of [NAME, `${NAME}/multi-nth`]) {
    const { code, prints } = EXAMPLES.find(({ code }) =>
      code.includes(`"${entry}"`)
    )!;
    const example = code.replaceAll(NAME, scheme + NAME);
    await Deno.writeTextFile(`${project}/example.mts`, example);
    const output = await run([...command, "example.mts"], project);
    deepStrictEqual(output.trim().split("\n"), prints);
  }
}

/** Runs the cases that depend on the runtime. */
export async function checkCases(
  project: string,
  command: string[],
): Promise<void> {
  const [version] = (await run([command[0], "--version"])).split("\n");
  const report = await run([...command, "cases.js"], project);
  // A case that never settles can end the process without an error.
  match(report, /^\d+ cases pass/);
  console.log(`${basename(command[0])} (${version}): ${report.trim()}`);
}

/** Writes snapshots on each runtime, and resumes them on each. */
export async function checkSnapshots(
  project: string,
  commands: string[][],
): Promise<void> {
  let refusals = 0;
  for (const writer of commands) {
    await run([...writer, "snapshot_file.js", "write"], project);
    for (const reader of commands) {
      const report = await run([...reader, "snapshot_file.js"], project);
      // The second word is about a rule with `Math.sin`.
      match(report, reader === writer ? /^resumed agreed$/m : /^resumed \w+$/m);
      if (report.includes("refused")) refusals++;
    }
  }
  ok(refusals > 0, "No two engines differ, so find another rule that does");
  console.log(
    "Each runtime resumes the snapshots of each. " +
      `With Math.sin, ${refusals} pairs differ, and give an error`,
  );
}

export async function checkPage(
  project: string,
  browser: InstalledBrowser,
): Promise<void> {
  deepStrictEqual(
    await runInBrowser(browser, project, "page.js"),
    "ok, resumed, eval blocked: true",
  );
  console.log(
    `${browser.version}: works with eval forbidden, and with a worker`,
  );
}
