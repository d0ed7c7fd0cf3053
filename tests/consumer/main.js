import * as library from "@reiterator/reiterator";
import * as entry from "@reiterator/reiterator/multi-nth";
import { work } from "./work.js";

console.log(await work(library, entry));
const letters = library.reiterate("abc");
letters.next();
console.log(letters);
