// Compiles against an installed package, as strictly as a user may.

import { deepStrictEqual, ok } from "node:assert";
import { EXAMPLES } from "../../scripts/doc_examples.ts";
import { installTools, run } from "../../scripts/shell.ts";

/** The oldest version that works, and the newest. */
const TYPESCRIPTS = ["5.6.2", "7.1.2"];
export const NODE_TYPES = "@types/node@20.19.43";

/** In lines. */
const LONGEST_ERROR = 3;

const STRICT = "--strict --exactOptionalPropertyTypes --target es2022";
const NODE_ONLY = "--lib esnext --types node";
const DOM_ONLY = "--lib esnext,dom --typeRoots none";

/** Runs a TypeScript compiler in `project`, with `flags` and the strict ones. */
export type Compiler = (project: string, flags: string) => Promise<string>;

/** Installs the compilers in `folder`, the oldest first. */
export async function installCompilers(folder: string): Promise<Compiler[]> {
  const compilers: Compiler[] = [];
  for (const typescript of TYPESCRIPTS) {
    const bin = await installTools(`${folder}/${typescript}`, { typescript });
    compilers.push((project, flags) =>
      run([`${bin}/tsc`, ...`${STRICT} ${flags}`.split(" ")], project)
    );
  }
  return compilers;
}

/** Checks that the package in `project` has its types, and that they are right. */
export async function checkHasTypes(
  project: string,
  compilers: Compiler[],
): Promise<void> {
  for (const compile of compilers) {
    await compile(project, `--module nodenext --noEmit ${DOM_ONLY} types.ts`);
  }
}

/**
 * Compiles the docs' examples, the common mistakes, and the package with other
 * sets of global types. `project` must also have Node's types, Vue and a
 * second copy of the package.
 */
export async function checkTypes(
  project: string,
  compilers: Compiler[],
): Promise<void> {
  const [files, nodeFiles] = [false, true].map((usesNode) =>
    EXAMPLES.filter(({ code }) => code.includes('"node:') === usesNode)
      .map(({ name }) => `${name}.ts`).join(" ")
  );
  for (const { name, code } of EXAMPLES) {
    await Deno.writeTextFile(`${project}/${name}.ts`, code);
  }
  await Deno.writeTextFile(
    `${project}/bare.ts`,
    'export * from "@reiterator/reiterator"',
  );
  await Deno.writeTextFile(
    `${project}/picker.ts`,
    'export * from "@reiterator/reiterator/multi-nth"',
  );
  for (const compile of compilers) {
    const tsc = (flags: string) => compile(project, flags);
    await tsc(`--module nodenext --noEmit ${DOM_ONLY} ${files}`);
    await tsc(`--module nodenext ${NODE_ONLY} --outDir built ${nodeFiles}`);
    await tsc(`--module nodenext --noEmit ${NODE_ONLY} types.ts types_node.ts`);
    await tsc(
      "--module nodenext --noEmit --lib esnext --typeRoots none bare.ts",
    );
    await tsc(
      "--module nodenext --noEmit --lib es2022 --typeRoots none picker.ts",
    );
    await tsc(
      `--module nodenext --noEmit --skipLibCheck ${DOM_ONLY} types_tools.ts`,
    );
    await checkMistakes(
      project,
      await tsc(`--module nodenext --noEmit ${DOM_ONLY} mistakes.ts`)
        .catch((error: Error) => error.message),
    );
    if (compile !== compilers[0]) continue;
    // Only the oldest still has the resolution that ignores `exports`.
    await tsc(
      `--module esnext --moduleResolution node10 ${DOM_ONLY} --outDir built ${files}`,
    );
  }
  console.log(`TypeScript ${TYPESCRIPTS.join(" and ")}: the types are right`);
}

/** Checks the compiler's `report` on mistakes.ts against that file's comments. */
async function checkMistakes(project: string, report: string): Promise<void> {
  const errors = report.trim().split(/^(?=mistakes\.ts\()/m);
  const lines = (await Deno.readTextFile(`${project}/mistakes.ts`)).split("\n");
  for (const [i, line] of lines.entries()) {
    const [, words] = line.split("; // ");
    if (!words) continue;
    const text = errors.filter((e) => e.startsWith(`mistakes.ts(${i + 1},`))
      .join("").trim();
    ok(
      text.includes(words) && text.split("\n").length <= LONGEST_ERROR,
      `${line}\n${text || "It compiles"}`,
    );
  }
}

/** Runs the examples that `checkTypes` compiled. */
export async function runExamples(
  project: string,
  node20: string,
  node: string,
): Promise<void> {
  for (const { name, prints, runsOnNode20 } of EXAMPLES) {
    const command = [runsOnNode20 ? node20 : node, `built/${name}.js`];
    deepStrictEqual((await run(command, project)).trim().split("\n"), prints);
  }
  console.log(`The ${EXAMPLES.length} examples in the docs run on Node`);
}
