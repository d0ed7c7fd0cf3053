// `test:install` runs these cases on Node and Bun too.

import * as library from "../../mod.ts";
import { CASES } from "../consumer/network.js";

for (const [name, check] of Object.entries(CASES)) {
  Deno.test(name, () => check(library));
}
