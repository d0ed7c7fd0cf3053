// The pages that `deno doc --html` makes, which are also what JSR shows.

import { assert, assertEquals } from "@std/assert";
import { DENO, run, scratch } from "../../scripts/shell.ts";

/** Each page's name, its whole text, and the text of its first paragraph. */
async function makePages() {
  using folder = scratch();
  await run([DENO, "doc", "--html", `--output=${folder.path}`, "mod.ts"]);
  const textOf = (html) => html.replace(/<[^>]*>/g, "").replace(/\s+/g, " ");
  return Array.from(Deno.readDirSync(`${folder.path}/~`), ({ name }) => {
    const html = Deno.readTextFileSync(`${folder.path}/~/${name}`);
    return {
      name: name.replace(".html", ""),
      text: textOf(html),
      html,
      opening: textOf(html.match(/<main.*?<p>(.*?)<\/p>/s)?.[1] ?? ""),
    };
  }).filter(({ name }) => !name.endsWith(".prototype")); // These only redirect.
}

const pages = await makePages();
const namesOf = (isWanted) => pages.filter(isWanted).map(({ name }) => name);

Deno.test("no page shows an internal name", () => {
  const internal = /\[[A-Z_]{4,}\]|\.in order|OnlyAny|TypedOptions|yncCache/;
  assertEquals(namesOf(({ text }) => internal.test(text)), []);
});

Deno.test("every page has a description", () => {
  assertEquals(namesOf(({ opening }) => !opening), []);
});

Deno.test("a shared member links to its full text on Reiterator", () => {
  const full = new Set(namesOf(({ name }) => name.startsWith("Reiterator.")));
  // These are whole in a sentence, or are not the same on a Memo.
  const alone = /exhausted|Symbol|Memo.prototype.(oldest|evaluated)/;
  const shared = pages.flatMap(({ name, html }) => {
    const twin = name.replace(/^(AsyncReiterator|Memo)\./, "Reiterator.");
    return twin !== name && full.has(twin) && !alone.test(name)
      ? [[name, html.includes(`/${twin}.html"><code>`)]]
      : [];
  });
  assert(shared.length > 20);
  assertEquals(shared.filter(([, isLinked]) => !isLinked), []);
});

Deno.test("a page opens with what its export is", () => {
  const openings = {
    Reiterator: "An iterator with a cursor",
    AsyncReiterator: "An async iterator with a cursor",
    Memo: "A lazy cached sequence",
    memo: "Caches a recurrence",
    recurrence: "Makes an endless sequence",
    reiterate: "Makes a Reiterator",
    "Reiterator.fromChunks": "Makes a cursor over the elements",
    "Reiterator.prototype.[Symbol.dispose]": "Calls close()",
  };
  for (const [name, words] of Object.entries(openings)) {
    const { opening } = pages.find((page) => page.name === name);
    assert(opening.startsWith(words), `${name}: ${opening}`);
  }
});
