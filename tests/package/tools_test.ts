// `deno task test:install` runs these same cases on the other runtimes.

import * as library from "../../mod.ts";
import { CASES } from "../consumer/tools.js";
import { test } from "../helpers.ts";

for (const [name, check] of Object.entries(CASES)) {
  test(`Other tools: ${name}`, () => check(library));
}
