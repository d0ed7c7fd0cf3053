// Runs each example in the Markdown files, and compares what it prints with the
// comments that follow its console.log calls.

import { assert, assertEquals } from "@std/assert";
import { pathToFileURL } from "node:url";
import * as library from "../../mod.ts";
import { EXAMPLES, PAGES } from "../../scripts/doc_examples.ts";
import { scratch } from "../../scripts/shell.ts";
import { test } from "../helpers.ts";
import { printedBy } from "../run_example.ts";

const ROOT = new URL("../../", import.meta.url);

for (const { name, code, prints } of EXAMPLES) {
  test(`example ${name} prints what it says`, async () => {
    // It is run from a file, because one example is its own worker.
    using folder = scratch();
    const path = `${folder.path}/example.ts`;
    Deno.writeTextFileSync(
      path,
      code.replace(/@reiterator[^"]*/g, (name) => import.meta.resolve(name)),
    );
    const output = await printedBy(`import "${pathToFileURL(path)}";`);
    assertEquals(output.trim().split("\n"), prints);
  });
}

function anchorsIn(page) {
  return Deno.readTextFileSync(page).match(/^#+ .*/gm).map((heading) =>
    heading.toLowerCase().replace(/[^\w -]/g, "").replace(" ", "#").replaceAll(
      " ",
      "-",
    )
  );
}

for (const page of PAGES) {
  test(`${page}: its links lead somewhere, and its code is TypeScript`, () => {
    const url = new URL(page, ROOT);
    const text = Deno.readTextFileSync(url);
    for (
      const [link, path, anchor] of text.matchAll(/\]\(([\w./]*)(#[\w-]+)?\)/g)
    ) {
      const target = new URL(path, url);
      assert(Deno.statSync(target), link);
      if (anchor) assert(anchorsIn(target).includes(anchor), link);
    }
    assert(!text.includes("```js\n"));
  });
}

test("the reference has each export and member, and no other", async () => {
  const page = await Deno.readTextFile(new URL("docs/reference.md", ROOT));
  const rows = Array.from(page.matchAll(/^\| (`.*?) \| (.*?) \|/gm));
  const listed = (isWanted) =>
    rows.filter(([, , on]) => isWanted(on.trim().split(" ")))
      .flatMap(([, names]) => [...names.matchAll(/`(?:new )?([\w.[\]]+)/g)])
      .map(([, name]) => name).sort();
  const members = ({ constructor }) =>
    [constructor, constructor.prototype].flatMap(Reflect.ownKeys)
      .map((key) => key.description ? `[${key.description}]` : key)
      .filter((key) =>
        !/^(length|name|prototype|constructor)$|inspect/.test(key)
      )
      .sort();

  const { AsyncReiterator, memo, Reiterator } = library;
  const objects = {
    R: new Reiterator([]),
    A: new AsyncReiterator([]),
    M: memo([]),
  };
  for (const [letter, object] of Object.entries(objects)) {
    assertEquals(listed((on) => on.includes(letter)), members(object));
  }
  assertEquals(listed(([on]) => on === "export"), Object.keys(library));

  const mod = await Deno.readTextFile(new URL("mod.ts", ROOT));
  const types = mod.matchAll(/(?<=type )\w+(?=,| \})|(?<=^ {2})\w+(?=,$)/gm);
  assertEquals(listed(([on]) => on === "type"), [...types].flat().sort());
});
