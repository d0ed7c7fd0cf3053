import * as library from "./node_modules/@reiterator/reiterator/dist/mod.js";
import * as entry from "./node_modules/@reiterator/reiterator/dist/src/pick/mod.js";
import { resumeAll } from "./snapshots.js";
import { work } from "./work.js";

function isEvalBlocked() {
  try {
    return !globalThis.eval("true");
  } catch {
    return true;
  }
}

function fromWorker() {
  const worker = new Worker("./worker.js", { type: "module" });
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(`The worker failed: ${message}`);
  });
}

const resumed = await fromWorker()
  .then((snapshots) => resumeAll(library, snapshots)).catch(String);
const result = await work(library, entry).catch(String);
await fetch("/result", {
  method: "POST",
  body: `${result}, ${resumed}, eval blocked: ${isEvalBlocked()}`,
});
