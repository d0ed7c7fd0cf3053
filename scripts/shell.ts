// Running other programs from a task.

import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };

export const NAME: string = config.name;
export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
export const DENO: string = Deno.execPath();

/** The runtimes beside Deno that the package is tried and measured on. */
export const RUNTIMES = { node: "26.10.0", bun: "1.4.5" };

/** Runs a command and returns its output. Throws, with the output, if it fails. */
export async function run(
  command: string[],
  cwd = ROOT,
  output: "stdout" | "stderr" = "stdout",
): Promise<string> {
  const [program, ...args] = command;
  const { success, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd,
    env: { NO_COLOR: "1" },
    stdin: "null",
  }).output();
  const [out, err] = [stdout, stderr].map((b) => new TextDecoder().decode(b));
  if (success) return output === "stdout" ? out : err;
  throw new Error(`Failed in ${cwd}: ${command.join(" ")}\n${out}${err}`);
}

/** An empty folder outside the checkout, removed at the end of `using`. */
export function scratch(): { path: string } & Disposable {
  const path = Deno.makeTempDirSync({ prefix: "reiterator-" });
  return {
    path,
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** What to give `npm install` for a name in the imports of deno.json. */
export function pinned(name: string): string {
  const imports: Record<string, string> = config.imports;
  return `${name}@${imports[name]}`;
}

/** From version 12 on, npm runs only the install scripts that a project lists. */
const PROJECT = { type: "module", allowScripts: { bun: true, node: true } };

/** Makes `folder` an npm project, and installs packages in it. */
export async function npmInstall(
  folder: string,
  packages: string[],
  npm = ["npm"],
): Promise<void> {
  await Deno.mkdir(folder, { recursive: true });
  await Deno.writeTextFile(`${folder}/package.json`, JSON.stringify(PROJECT));
  await run([...npm, "install", ...packages], folder);
}

/** Installs runtimes or tools from npm, and returns where their commands are. */
export async function installTools(
  folder: string,
  versions: Record<string, string>,
  npm?: string[],
): Promise<string> {
  const packages = Object.entries(versions).map((entry) => entry.join("@"));
  await npmInstall(folder, packages, npm);
  return `${folder}/node_modules/.bin`;
}
