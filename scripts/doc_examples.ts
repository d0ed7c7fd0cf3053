// The examples in the Markdown pages, and what each says that it prints.

import { ROOT } from "./shell.ts";

export const PAGES: string[] = [
  "README.md",
  "CHANGELOG.md",
  ...Deno.readDirSync(`${ROOT}/docs`).map(({ name }) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));

export interface Example {
  name: string;
  code: string;
  /** The comment after each `console.log`. */
  prints: string[];
  runsOnNode20: boolean;
}

export const EXAMPLES: Example[] = PAGES.flatMap((page) =>
  Array.from(
    Deno.readTextFileSync(`${ROOT}/${page}`).matchAll(/```ts\n(.*?)```/gs),
    ([, code], i) => ({
      name: `${page.replace(/^docs\/|\.md$/g, "")}_${i + 1}`,
      code,
      prints: Array.from(
        code.matchAll(/console\.log\(.*; \/\/ (.*)$/gm),
        ([, line]) => line,
      ),
      runsOnNode20: !code.startsWith("// Needs Node 22"),
    }),
  )
);
