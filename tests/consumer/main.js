import * as library from "@reiterator/reiterator";
import { work } from "./work.js";

console.log(await work(library));
const letters = library.reiterate("abc");
letters.next();
console.log(letters);
