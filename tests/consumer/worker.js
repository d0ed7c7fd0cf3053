import * as library from "./node_modules/@reiterator/reiterator/dist/mod.js";
import { takeAll } from "./snapshots.js";

postMessage(takeAll(library));
