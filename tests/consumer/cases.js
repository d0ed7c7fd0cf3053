// Runs the cases that depend on the runtime, and prints how many passed.

import { strictEqual } from "node:assert";
import * as library from "@reiterator/reiterator";
import * as secondCopy from "second-copy";
import * as network from "./network.js";
import * as nodeClosing from "./node_closing.js";
import * as nodeDrains from "./node_drains.js";
import * as nodeHeaders from "./node_headers.js";
import * as nodeLosses from "./node_losses.js";
import * as nodeScripts from "./node_scripts.js";
import * as nodeStreams from "./node_streams.js";
import * as streamLibraries from "./stream_libraries.js";
import * as tools from "./tools.js";

const cases = [
  network,
  nodeStreams,
  nodeClosing,
  nodeDrains,
  nodeHeaders,
  nodeLosses,
  nodeScripts,
  streamLibraries,
  tools,
].flatMap(({ CASES }) => Object.entries(CASES));
for (const [name, check] of cases) {
  try {
    await check(library);
  } catch (error) {
    console.error(`Failed: ${name}`);
    throw error;
  }
}

// One copy of the package can pick from a Memo that another has made.
const foreign = secondCopy.memo((n) => n, { history: 2 });
for (const n of [10, 20]) strictEqual(library.nth(foreign, n), n);

console.log(`${cases.length} cases pass`);
