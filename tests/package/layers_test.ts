// The imports in src/ must follow the table of layers in the contributing page.

import { assert, assertEquals } from "@std/assert";
import { readdirSync } from "node:fs";

const SRC = new URL("../../src/", import.meta.url);
const page = Deno.readTextFileSync(new URL("../docs/contributing.md", SRC));

/** The paths of each layer, from the top. The last layer, "the rest", has none. */
const LAYERS = page.split("\n## ")[1].match(/^\|.*/gm).slice(2).map((row) =>
  Array.from(row.split("|")[2].matchAll(/`(.+?)`/g), ([, path]) => path)
);

function depthOf(file) {
  return LAYERS.findIndex((paths) =>
    paths.length
      ? paths.some((path) => file.startsWith(path))
      : !file.includes("/")
  );
}

/** What each file imports, types included. */
const IMPORTS = new Map(
  readdirSync(SRC, { recursive: true }).filter((file) => file.endsWith(".ts"))
    .map((file) => {
      const url = new URL(file, SRC);
      const paths = Deno.readTextFileSync(url).matchAll(/ from "(\..*)";$/gm);
      const inSrc = ([, path]) =>
        new URL(path, url).href.slice(SRC.href.length);
      return [file, Array.from(paths, inSrc)];
    }),
);

Deno.test("each file is in a layer, and imports from none above it", () => {
  assert(IMPORTS.get("reiterator.ts").includes("cache/sync_cache.ts"));
  for (const [file, imports] of IMPORTS) {
    assert(depthOf(file) >= 0, `${file} is in no layer`);
    const above = imports.filter((other) => depthOf(other) < depthOf(file));
    assertEquals(above, [], `${file} imports ${above}`);
  }
});

Deno.test("no imports form a cycle, even by type", () => {
  const clear = new Set();
  function visit(file, trail) {
    assert(!trail.includes(file), [...trail, file].join(" imports "));
    if (clear.has(file)) return;
    for (const other of IMPORTS.get(file)) visit(other, [...trail, file]);
    clear.add(file);
  }
  for (const file of IMPORTS.keys()) visit(file, []);
});

Deno.test("the multi-nth entry imports no class and no cache", () => {
  const reached = new Set(["pick/mod.ts"]);
  for (const file of reached) {
    for (const other of IMPORTS.get(file)) reached.add(other);
  }
  assert(reached.has("source/iterator.ts"));
  const isLarge = (file) => /reiterator|^(memo|cache|storage)\//.test(file);
  assertEquals([...reached].filter(isLarge), []);
});
