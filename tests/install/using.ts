// What the guide says of `using` on a runtime that lacks it.

import { deepStrictEqual, rejects } from "node:assert";
import { run } from "../../scripts/shell.ts";
import type { Compiler } from "./types.ts";

const PROGRAM = `
  import { reiterate } from "@reiterator/reiterator";
  function* source() {
    try {
      yield 1;
    } finally {
      console.log("closed");
    }
  }
  using cursor = reiterate(source());
  cursor.next();`;

/** `oldNodes` are versions of Node that have no `using`. The first is Node 20. */
export async function checkUsing(
  project: string,
  compile: Compiler,
  esbuild: string,
  oldNodes: string[],
): Promise<void> {
  const write = (name: string, text: string) =>
    Deno.writeTextFile(`${project}/${name}`, text);
  await write("raw.js", PROGRAM);
  await write("using.ts", PROGRAM);
  const flags = "--module nodenext --lib esnext,dom --typeRoots none";
  await compile(project, `${flags} using.ts`);
  for (const node of oldNodes) {
    await rejects(run([node, "raw.js"], project), /SyntaxError/);
    deepStrictEqual(await run([node, "using.js"], project), "closed\n");
  }

  /** A new context of Node 20 has no `Symbol.dispose`. */
  async function runWithoutSymbol(...modules: string[]): Promise<string> {
    await write("entry.js", modules.map((m) => `import "${m}";`).join(""));
    const bundle = "--bundle --ignore-annotations --outfile=bare.js entry.js";
    await run([esbuild, ...bundle.split(" ")], project);
    const code =
      'vm.runInNewContext(fs.readFileSync("bare.js", "utf8"), { console })';
    return await run([oldNodes[0], "--eval", code], project);
  }
  await write("polyfill.js", 'Symbol.dispose ??= Symbol("Symbol.dispose");');
  const [polyfill, program] = ["./polyfill.js", "./using.js"];
  deepStrictEqual(await runWithoutSymbol(polyfill, program), "closed\n");
  await rejects(runWithoutSymbol(program), /Symbol.dispose is not defined/);
  await rejects(
    runWithoutSymbol("@reiterator/reiterator", polyfill, program),
    /TypeError: Object not disposable/,
  );
  console.log("Compiled using: works, and needs its polyfill first");
}
