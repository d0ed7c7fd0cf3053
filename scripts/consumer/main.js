import * as library from "@reiterator/reiterator";
import { CASES } from "./node_streams.js";
import { work } from "./work.js";

for (const check of Object.values(CASES)) await check(library);
console.log(await work(library));
const letters = library.reiterate("abc");
letters.next();
console.log(letters);
