// Refuses a release that would publish something untrue, because JSR never lets
// a version be replaced. It takes the tag, and reads the current folder.

const [tag = "nothing"] = Deno.args;
const { version } = JSON.parse(Deno.readTextFileSync("deno.json"));
const problems: string[] = [];

if (tag !== `v${version}`) {
  problems.push(
    `Cannot release version ${version} as ${tag}: the tag must be v${version}`,
  );
}
// The formatter may break a line between the words.
if (/not\s+published\s+yet/i.test(Deno.readTextFileSync("README.md"))) {
  problems.push(
    'Cannot release while README.md says "not published yet": ' +
      "replace its install block, as docs/releasing.md says",
  );
}

for (const problem of problems) console.error(problem);
Deno.exit(problems.length ? 1 : 0);
