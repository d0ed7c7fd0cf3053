// The check that the publishing workflow runs on a tag.

import { assertEquals, assertRejects } from "@std/assert";
import { DENO, ROOT, run, scratch } from "../../scripts/shell.ts";

/** Checks `tag` against a project at version 1.2.3 that has this README. */
async function checkRelease(readme, ...tag) {
  using folder = scratch();
  Deno.writeTextFileSync(`${folder.path}/deno.json`, '{ "version": "1.2.3" }');
  Deno.writeTextFileSync(`${folder.path}/README.md`, readme);
  const script = `${ROOT}/scripts/release_check.ts`;
  return await run([DENO, "run", "-R", script, ...tag], folder.path, "stderr");
}

Deno.test("a release needs the tag of its version", async () => {
  assertEquals(await checkRelease("", "v1.2.3"), "");
  for (const tag of [["v1.2.4"], ["1.2.3"], ["v1.2.3-rc.1"], ["v1.2"], []]) {
    await assertRejects(() => checkRelease("", ...tag), Error, "be v1.2.3");
  }
});

Deno.test("a release needs a README that is true of it", async () => {
  for (const readme of ["It is not published yet.", "Not\npublished yet"]) {
    await assertRejects(() => checkRelease(readme, "v1.2.3"), Error, "block");
  }
});

Deno.test("the README is refused until its install block is replaced", async () => {
  const read = (path) => Deno.readTextFileSync(`${ROOT}/${path}`);
  const [, words] = read("docs/releasing.md").match(/```md\n(.*?)```/s);
  const [before, block, after] = read("README.md").split(/<!-- \/?install -->/);
  assertEquals(await checkRelease(before + words + after, "v1.2.3"), "");
  // After the first release, the block no longer sends users to a clone.
  if (block.includes("clone")) {
    await assertRejects(() => checkRelease(block, "v1.2.3"), Error, "block");
  }
});
