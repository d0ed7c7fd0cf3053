// Installs the package by every route, outside the checkout, and runs the checks
// in `tests/install/` on it. The git routes install the last commit.

import { cpSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { LONG_RUNS } from "../tests/docs/long_runs.js";
import { checkBundles, checkOldTarget } from "../tests/install/bundles.ts";
import {
  checkJsrFiles,
  checkNoDependencies,
  checkNothingFetched,
  checkSameManifest,
} from "../tests/install/contents.ts";
import {
  checkCases,
  checkFirstExamples,
  checkPage,
  checkSnapshots,
  checkWork,
} from "../tests/install/running.ts";
import {
  checkHasTypes,
  checkTypes,
  installCompilers,
  NODE_TYPES,
  runExamples,
} from "../tests/install/types.ts";
import { checkUsing } from "../tests/install/using.ts";
import { findBrowsers } from "./browser.ts";
import {
  DENO,
  installTools,
  NAME,
  pinned,
  ROOT,
  run,
  RUNTIMES,
  scratch,
} from "./shell.ts";

const GIT = `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`;

/** The packages that the cases in `tests/consumer/` use beside ours. */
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

const browsers = await findBrowsers();

using temporary = scratch();
const folder = (name: string): string => `${temporary.path}/${name}`;

const bin = await installTools(folder("tools"), {
  ...RUNTIMES,
  "@arethetypeswrong/cli": "0.18.5",
  esbuild: "0.28.2",
  pnpm: "12.29.0",
  publint: "0.3.25",
});

/** Where Deno puts what it downloads, when one of these npms starts it. */
const denoCache = folder("deno-cache");

/** The command for a version of npm, on a Node that is new enough for any. */
async function installNpm(version: string): Promise<string[]> {
  const own = await installTools(folder(`npm-${version}`), { npm: version });
  const path = [own, bin, Deno.env.get("PATH")].join(":");
  return ["env", `PATH=${path}`, `DENO_DIR=${denoCache}`, "npm"];
}
const npm10 = await installNpm("10.9.11");
const npm12 = await installNpm("12.2.3");

const installNode = async (version: string, npm: string[]): Promise<string> =>
  `${await installTools(folder(version), { node: version }, npm)}/node`;
const node20 = await installNode("20.20.2", npm10);
const node22 = await installNode("22.23.3", npm12);
const [node, bun] = [`${bin}/node`, `${bin}/bun`];
const compilers = await installCompilers(folder("typescript"));

function newProject(name: string): string {
  cpSync(`${ROOT}/tests/consumer`, folder(name), { recursive: true });
  return folder(name);
}

async function checkLink(): Promise<void> {
  const project = newProject("jsr");
  const link = (compilerOptions: object) =>
    Deno.writeTextFile(
      `${project}/deno.json`,
      JSON.stringify({ links: [ROOT], compilerOptions }),
    );
  await link({});
  await checkWork(project, [DENO, "run", "-A"]);
  await checkFirstExamples(project, [DENO, "run"]);
  await run([DENO, "check", "types.ts"], project);
  await link(STRICTEST);
  // The link stands in for the registry, which is never asked.
  const offline = [DENO, "run", "--check", "--cached-only"];
  await checkFirstExamples(project, offline, "jsr:");
  console.log("Deno by a link: works");
}

/** Installs with `command`, and returns the project. */
async function checkRoute(
  name: string,
  command: string[],
  runtimes: string[],
): Promise<string> {
  const project = newProject(name);
  await Deno.writeTextFile(`${project}/package.json`, '{ "type": "module" }');
  await run(command, project);
  for (const runtime of runtimes) {
    await checkWork(project, [runtime]);
    if (runtime !== node20) await checkFirstExamples(project, [runtime]);
  }
  console.log(`${name}: works`);
  return project;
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

await checkJsrFiles();
await checkLink();

await Deno.mkdir(folder("packed"));
await run(["npm", "pack", "--pack-destination", folder("packed")]);
const [{ name }] = Deno.readDirSync(folder("packed"));
const tarball = folder(`packed/${name}`);
await run([`${bin}/publint`, "run", "--strict", tarball]);
await run([`${bin}/attw`, "--profile", "esm-only", tarball]);

const project = await checkRoute(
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
await checkNoDependencies(project);

await addSecondCopy(project);
const commands = [[node20], [node], [bun], [DENO, "run", "-A"]];
for (const command of commands) await checkCases(project, command);
await checkSnapshots(project, commands);

await Promise.all([node22, node, bun].map(async (runtime) => {
  for (const check of Object.values(LONG_RUNS)) await check([runtime]);
}));
console.log("The example of a long run works on Node and Bun");

const FROM_GIT = ["install", "--allow-git=all", GIT];
const ROUTES: Parameters<typeof checkRoute>[] = [
  ["npm from git", ["npm", ...FROM_GIT], [node20, node, bun]],
  ["npm 10 from git", [...npm10, ...FROM_GIT], [node]],
  ["npm 12 from git", [...npm12, ...FROM_GIT], [node]],
  ["Bun from the tarball", [bun, "add", tarball], [bun]],
  ["pnpm from the tarball", [`${bin}/pnpm`, "add", tarball], [node]],
];
for (const route of ROUTES) {
  const installed = await checkRoute(...route);
  checkSameManifest(installed, project);
  await checkHasTypes(installed, compilers);
}
// Bun does not build a git dependency, so this route runs but has no types. The
// README does not offer it.
await checkRoute("Bun from git", [bun, "add", GIT], [bun]);

await run([...npm12, "start"]);
checkNothingFetched(denoCache);

await checkHasTypes(project, compilers);
await checkTypes(project, compilers);
await runExamples(project, node20, node);
await checkBundles(project, `${bin}/esbuild`);
await checkOldTarget(project, `${bin}/esbuild`, node20);
await checkUsing(project, compilers[0], `${bin}/esbuild`, [node20, node22]);
for (const browser of browsers) await checkPage(project, browser);
