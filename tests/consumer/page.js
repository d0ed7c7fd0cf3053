import * as library from "./node_modules/@reiterator/reiterator/dist/mod.js";
import * as entry from "./node_modules/@reiterator/reiterator/dist/src/pick/mod.js";
import { work } from "./work.js";

function isEvalBlocked() {
  try {
    return !globalThis.eval("true");
  } catch {
    return true;
  }
}

const result = await work(library, entry).catch(String);
await fetch("/result", {
  method: "POST",
  body: `${result}, eval blocked: ${isEvalBlocked()}`,
});
