// Runs each example in the Markdown files, and compares what it prints with the
// comments that follow its console.log calls.

import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { test } from "./helpers.ts";

const ROOT = new URL("../", import.meta.url);
const PAGES = [
  "README.md",
  ...Deno.readDirSync(new URL("docs", ROOT)).map(({ name }) => `docs/${name}`),
]
  .filter((name) => name.endsWith(".md"));

async function printedBy(code) {
  const program = code.replace(
    "@reiterator/reiterator",
    new URL("mod.ts", ROOT).href,
  );
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", program],
    env: { NO_COLOR: "1" },
  }).output();
  return `${Buffer.from(stdout)}${Buffer.from(stderr)}`.trim().split("\n");
}

for (const page of PAGES) {
  const url = new URL(page, ROOT);
  const text = Deno.readTextFileSync(url);
  [...text.matchAll(/```[jt]s\n(.*?)```/gs)].forEach(([, code], i) => {
    test(`${page}: example ${i + 1}`, async () => {
      const comments = code.matchAll(/^console\.log\(.*; \/\/ (.*)$/gm);
      assertEquals(
        await printedBy(code),
        Array.from(comments, ([, line]) => line),
      );
    });
  });

  test(`${page}: its links lead somewhere`, () => {
    for (const [, target] of text.matchAll(/\]\(([\w./]+)\)/g)) {
      assert(Deno.statSync(new URL(target, url)), target);
    }
  });
}
