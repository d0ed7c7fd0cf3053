import { DOWNLOADS } from "./downloads.js";

for (const [name, check] of Object.entries(DOWNLOADS)) {
  Deno.test(`download: ${name}`, () => check([Deno.execPath(), "run", "-NRW"]));
}
