import { assertEquals } from "@std/assert";
import { expect } from "@std/expect";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";

/** Runs an example. With `endless`, its standard input is never closed. */
export async function run(
  name,
  args = [],
  { input = "", endless = false } = {},
) {
  const path = fileURLToPath(
    new URL(`../examples/${name}.ts`, import.meta.url),
  );
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-read", path, ...args],
    env: { NO_COLOR: "1" },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const writer = child.stdin.getWriter();
  // The example may exit before it has read everything.
  const ignore = () => {};
  await writer.write(Buffer.from(input)).catch(ignore);
  if (!endless) await writer.close().catch(ignore);
  const { code, stdout, stderr } = await child.output();
  if (endless) await writer.close().catch(ignore);
  return { code, out: `${Buffer.from(stdout)}`, err: `${Buffer.from(stderr)}` };
}

export function assertRefuses({ code, err }, words) {
  expect(err).toContain(words);
  assertEquals([code, err.trimEnd().split("\n").length], [1, 1]);
}

/** All that a program prints, in a process of its own. */
export async function printedBy(program) {
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", "--ext=ts", program],
    env: { NO_COLOR: "1" },
  }).output();
  return `${Buffer.from(stdout)}${Buffer.from(stderr)}`;
}
