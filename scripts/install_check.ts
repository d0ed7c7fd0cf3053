// Installs the package by every route, outside the checkout, and does real work
// with it on every runtime. The git routes install the last commit.

import { deepStrictEqual, match } from "node:assert";
import { cpSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { EXAMPLES } from "./doc_examples.ts";
import { runInBrowser } from "./install/browser.ts";
import { checkBundles, checkOldTarget } from "./install/bundles.ts";
import {
  checkHasTypes,
  checkTypes,
  installCompilers,
  NODE_TYPES,
  runExamples,
} from "./install/types.ts";
import { checkUsing } from "./install/using.ts";
import {
  DENO,
  installTools,
  pinned,
  ROOT,
  run,
  RUNTIMES,
  scratch,
} from "./shell.ts";

const NAME = "@reiterator/reiterator";
const ROOT_URL = pathToFileURL(ROOT).href;
const GIT = `git+${ROOT_URL.replace(/\/$/, "")}`;

/** The packages that the cases in `consumer/` use beside ours. */
const NEIGHBOURS = [
  "execa",
  "lodash",
  "minipass",
  "pretty-format",
  "readable-stream",
  "readable-stream-3",
  "streamx",
  "undici-6",
  "vue",
  "ws-8",
];

/** A linked checkout is compiled with the options of the user's project. */
const STRICTEST = {
  exactOptionalPropertyTypes: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
};

using temporary = scratch();
const folder = (name: string): string => `${temporary.path}/${name}`;

const bin = await installTools(folder("tools"), {
  ...RUNTIMES,
  "@arethetypeswrong/cli": "0.18.5",
  esbuild: "0.28.2",
  pnpm: "12.29.0",
  publint: "0.3.25",
});
const installNode = async (version: string): Promise<string> =>
  `${await installTools(folder(version), { node: version })}/node`;
const node20 = await installNode("20.20.2");
const node22 = await installNode("22.23.3");
const [node, bun] = [`${bin}/node`, `${bin}/bun`];
const compilers = await installCompilers(folder("typescript"));

function newProject(name: string): string {
  cpSync(`${ROOT}/scripts/consumer`, folder(name), { recursive: true });
  return folder(name);
}

async function tryOn(command: string[], project: string): Promise<void> {
  match(
    await run([...command, "main.js"], project),
    /^ok\nReiterator \{\s+index: 1,\s+evaluated: 1,.*first: \[ .a. \]/s,
  );
}

/** Runs the README's first example, on a runtime that takes TypeScript. */
async function tryReadme(
  command: string[],
  project: string,
  specifier = NAME,
): Promise<void> {
  const [{ code, prints }] = EXAMPLES;
  const example = code.replace(NAME, specifier);
  await Deno.writeTextFile(`${project}/example.mts`, example);
  const output = await run([...command, "example.mts"], project);
  deepStrictEqual(output.trim().split("\n"), prints);
}

async function checkJsr(): Promise<void> {
  const command = [DENO, "publish", "--dry-run", "--allow-dirty"];
  const report = await run(command, ROOT, "stderr");
  const shipped = report.split(ROOT_URL).slice(1).map((rest) =>
    rest.split(" ")[0]
  );
  deepStrictEqual(
    shipped.filter((file) => !file.startsWith("src/")).sort(),
    ["LICENSE", "README.md", "deno.json", "mod.ts"],
  );

  const project = newProject("jsr");
  const link = (compilerOptions: object) =>
    Deno.writeTextFile(
      `${project}/deno.json`,
      JSON.stringify({ links: [ROOT], compilerOptions }),
    );
  await link({});
  await tryOn([DENO, "run", "-A"], project);
  await tryReadme([DENO, "run"], project);
  await run([DENO, "check", "types.ts"], project);
  await link(STRICTEST);
  // The link stands in for the registry, which is never asked.
  const offline = [DENO, "run", "--check", "--cached-only"];
  await tryReadme(offline, project, `jsr:${NAME}`);
  console.log("JSR: the dry run ships only the library, and a link works");
}

/** Installs with `command`, and returns the project and the package's manifest. */
async function checkRoute(
  name: string,
  command: string[],
  runtimes: string[],
): Promise<[string, unknown]> {
  const project = newProject(name);
  await Deno.writeTextFile(`${project}/package.json`, '{ "type": "module" }');
  await run(command, project);
  for (const runtime of runtimes) {
    await tryOn([runtime], project);
    if (runtime !== node20) await tryReadme([runtime], project);
  }
  console.log(`${name}: works`);
  const manifest = `${project}/node_modules/${NAME}/package.json`;
  return [project, JSON.parse(await Deno.readTextFile(manifest))];
}

/** The copy has its own name, or the compiler would merge the two. */
async function addSecondCopy(project: string): Promise<void> {
  const name = "second-copy";
  const folder = `${project}/node_modules/${name}`;
  cpSync(`${project}/node_modules/${NAME}`, folder, {
    recursive: true,
  });
  await run(["npm", "pkg", "set", `name=${name}`], folder);
}

await checkJsr();

await Deno.mkdir(folder("packed"));
await run(["npm", "pack", "--pack-destination", folder("packed")]);
const [{ name }] = Deno.readDirSync(folder("packed"));
const tarball = folder(`packed/${name}`);
await run([`${bin}/publint`, "run", "--strict", tarball]);
await run([`${bin}/attw`, "--profile", "esm-only", tarball]);

const [project, manifest] = await checkRoute(
  "npm from the tarball",
  [
    "npm",
    "install",
    "--ignore-scripts",
    tarball,
    NODE_TYPES,
    ...NEIGHBOURS.map(pinned),
  ],
  [node20, node, bun],
);
const tree = JSON.parse(await run(["npm", "ls", "--all", "--json"], project));
deepStrictEqual(tree.dependencies[NAME].dependencies, undefined);

await addSecondCopy(project);
for (const command of [[node20], [node], [bun], [DENO, "run", "-A"]]) {
  const [version] = (await run([command[0], "--version"])).split("\n");
  const report = await run([...command, "cases.js"], project);
  // A case that never settles can end the process without an error.
  match(report, /^\d+ cases pass/);
  console.log(`${basename(command[0])} (${version}): ${report.trim()}`);
}

const ROUTES: Parameters<typeof checkRoute>[] = [
  ["npm from git", ["npm", "install", GIT], [node20, node, bun]],
  ["Bun from the tarball", [bun, "add", tarball], [bun]],
  ["pnpm from the tarball", [`${bin}/pnpm`, "add", tarball], [node]],
];
for (const route of ROUTES) {
  const [installed, itsManifest] = await checkRoute(...route);
  deepStrictEqual(itsManifest, manifest);
  await checkHasTypes(installed, compilers);
}
// Bun does not build a git dependency, so this route runs but has no types. The
// README does not offer it.
await checkRoute("Bun from git", [bun, "add", GIT], [bun]);

await checkHasTypes(project, compilers);
await checkTypes(project, compilers);
await runExamples(project, node20, node);
await checkBundles(project, `${bin}/esbuild`);
await checkOldTarget(project, `${bin}/esbuild`, node20);
await checkUsing(project, compilers[0], `${bin}/esbuild`, [node20, node22]);
deepStrictEqual(
  await runInBrowser(project, "page.js"),
  "ok, eval blocked: true",
);
console.log("Chromium: works with eval forbidden");
