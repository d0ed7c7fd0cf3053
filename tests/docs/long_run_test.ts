import { LONG_RUNS } from "./long_runs.js";

for (const [name, check] of Object.entries(LONG_RUNS)) {
  Deno.test(`long_run: ${name}`, () => check([Deno.execPath(), "run", "-RW"]));
}
