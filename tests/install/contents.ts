// What the package ships, and what comes with it.

import { deepStrictEqual } from "node:assert";
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { DENO, NAME, ROOT, run } from "../../scripts/shell.ts";

export async function checkJsrFiles(): Promise<void> {
  const command = [DENO, "publish", "--dry-run", "--allow-dirty"];
  const report = await run(command, ROOT, "stderr");
  const shipped = report.split(pathToFileURL(ROOT).href).slice(1)
    .map((rest) => rest.split(" ")[0]);
  deepStrictEqual(
    shipped.filter((file) => !file.startsWith("src/")).sort(),
    ["LICENSE", "README.md", "deno.json", "mod.ts"],
  );
  console.log("JSR: the dry run ships only the library");
}

export async function checkNoDependencies(project: string): Promise<void> {
  const tree = JSON.parse(await run(["npm", "ls", "--all", "--json"], project));
  deepStrictEqual(tree.dependencies[NAME].dependencies, undefined);
}

/** Building the package and running the demo need none of the tests' packages. */
export function checkNothingFetched(denoCache: string): void {
  deepStrictEqual(readdirSync(`${denoCache}/npm`), []);
  console.log("The build and the demo: they fetch only Deno");
}

export function checkSameManifest(project: string, other: string): void {
  const manifestIn = (folder: string): unknown =>
    JSON.parse(
      Deno.readTextFileSync(`${folder}/node_modules/${NAME}/package.json`),
    );
  deepStrictEqual(manifestIn(project), manifestIn(other));
}
