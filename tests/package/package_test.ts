import { assertEquals } from "@std/assert";
import * as mod from "../../mod.ts";
import denoConfig from "../../deno.json" with { type: "json" };
import npmConfig from "../../package.json" with { type: "json" };
import npmOnly from "../std/import_map.json" with { type: "json" };

Deno.test("the module exports the public API and nothing else", () => {
  assertEquals(Object.keys(mod), [
    "AsyncReiterator",
    "EvictedError",
    "Reiterator",
    "increasing",
    "memo",
    "multiNth",
    "multiNthAsync",
    "nth",
    "reiterate",
  ]);
});

Deno.test("deno.json and package.json describe one package, without dependencies", () => {
  for (const field of ["name", "version", "license"]) {
    assertEquals(npmConfig[field], denoConfig[field]);
  }
  assertEquals(
    Object.keys(npmConfig).filter((key) => /dependencies/i.test(key)),
    [],
  );
});

Deno.test("the two import maps differ only in @std", () => {
  for (const [name, target] of Object.entries(npmOnly.imports)) {
    if (!name.startsWith("@std/")) {
      assertEquals(denoConfig.imports[name], target);
    }
  }
});
