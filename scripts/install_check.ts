// Installs the package by every route, outside the checkout, and does real work
// with it on every runtime. The git route installs the last commit.

import { deepStrictEqual, match, ok } from "node:assert";
import { cpSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { runInBrowser } from "./browser.ts";
import {
  DENO,
  installTools,
  npmInstall,
  ROOT,
  run,
  RUNTIMES,
  scratch,
} from "./shell.ts";

const NAME = "@reiterator/reiterator";

using temporary = scratch();
const folder = (name: string): string => `${temporary.path}/${name}`;

const bin = await installTools(folder("tools"), {
  ...RUNTIMES,
  "@arethetypeswrong/cli": "0.18.5",
  esbuild: "0.28.2",
  publint: "0.3.25",
  typescript: "7.1.2",
});
const node20 = `${await installTools(folder("node20"), {
  node: "20.20.2",
})}/node`;

function addConsumer(project: string): void {
  cpSync(`${ROOT}/scripts/consumer`, project, { recursive: true });
}

const readme = await Deno.readTextFile(`${ROOT}/README.md`);
const example = /```js\n(.*?)```/s.exec(readme)![1];

/** Runs the consumer and the README's example, and checks what they print. */
async function tryOn(command: string[], project: string): Promise<void> {
  const output = await run([...command, "main.js"], project);
  match(
    output,
    /^ok\nReiterator \{\s+index: 1,\s+evaluated: 1,.*first: \[ .a. \]/s,
  );
  await Deno.writeTextFile(`${project}/example.mjs`, example);
  deepStrictEqual(
    (await run([...command, "example.mjs"], project)).trim().split("\n"),
    [...example.matchAll(/^console\.log\(.*; \/\/ (.*)$/gm)].map((line) =>
      line[1]
    ),
  );
}

async function checkJsr(): Promise<void> {
  const command = [DENO, "publish", "--dry-run", "--allow-dirty"];
  const report = await run(command, ROOT, "stderr");
  const shipped = report.split(pathToFileURL(ROOT).href).slice(1).map((rest) =>
    rest.split(" ")[0]
  );
  deepStrictEqual(
    shipped.filter((file) => !file.startsWith("src/")).sort(),
    ["LICENSE", "README.md", "deno.json", "mod.ts"],
  );

  const project = folder("jsr");
  addConsumer(project);
  const config = { links: [ROOT], imports: { [NAME]: `jsr:${NAME}` } };
  await Deno.writeTextFile(`${project}/deno.json`, JSON.stringify(config));
  await tryOn([DENO, "run"], project);
  await run([DENO, "check", "types.ts"], project);
  console.log("JSR: the dry run ships only the library, and a link works");
}

async function checkNpm(route: string, spec: string): Promise<string> {
  const project = folder(route);
  await npmInstall(project, [spec]);
  const tree = JSON.parse(await run(["npm", "ls", "--all", "--json"], project));
  deepStrictEqual(tree.dependencies[NAME].dependencies, undefined);

  addConsumer(project);
  for (const runtime of [node20, `${bin}/node`, `${bin}/bun`]) {
    await tryOn([runtime], project);
  }
  const strict =
    "--strict --exactOptionalPropertyTypes --noEmit --module nodenext --lib esnext,dom";
  await run([`${bin}/tsc`, ...strict.split(" "), "types.ts"], project);

  const installed = `${project}/node_modules/${NAME}`;
  const tarball = await run([
    "npm",
    "pack",
    "--ignore-scripts",
    "--silent",
    installed,
  ], project);
  await run([`${bin}/publint`, "run", "--strict", tarball.trim()], project);
  await run([`${bin}/attw`, "--profile", "esm-only", tarball.trim()], project);
  console.log(`${route}: works on Node 20, Node ${RUNTIMES.node}, Bun and tsc`);
  return project;
}

async function checkBundles(project: string): Promise<void> {
  const bundle = async (names: string) => {
    await Deno.writeTextFile(
      `${project}/entry.js`,
      `export ${names} from "${NAME}"`,
    );
    const flags = ["--bundle", "--minify", "--format=esm"];
    const code = await run([`${bin}/esbuild`, ...flags, "entry.js"], project);
    console.log(
      `Bundle of ${names}: ${
        gzipSync(code, { level: 9 }).length
      } bytes, minified and gzipped`,
    );
    return code;
  };
  const [all, picker] = [await bundle("*"), await bundle("{ multiNth }")];
  for (const trace of [/\basync \w+\(/, /releaseLock/]) {
    ok(trace.test(all) && !trace.test(picker), `multiNth brings in ${trace}`);
  }
}

await checkJsr();
await checkNpm("git", `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`);
await run([DENO, "task", "pack", "--allow-dirty", "-o", folder("package.tgz")]);
const project = await checkNpm("tarball", folder("package.tgz"));
await checkBundles(project);
deepStrictEqual(
  await runInBrowser(project, "page.js"),
  "ok, eval blocked: true",
);
console.log("Chromium: works with eval forbidden");
