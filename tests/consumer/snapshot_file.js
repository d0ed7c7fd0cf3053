// With the argument `write`, it saves snapshots to a file. Otherwise it resumes them.

import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import * as library from "@reiterator/reiterator";
import { resumeAll, resumeSines, takeAll, takeSines } from "./snapshots.js";

const PATH = "snapshots.json";

if (process.argv[2] === "write") {
  writeFileSync(PATH, JSON.stringify([takeAll(library), takeSines(library)]));
} else {
  const [snapshots, sines] = JSON.parse(readFileSync(PATH, "utf8"));
  console.log(resumeAll(library, snapshots), resumeSines(library, sines));
}
