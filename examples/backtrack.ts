// A calculator whose parser peeks and rewinds over a lazy stream of tokens.
//
//   deno run examples/backtrack.ts "area(w, h) = w * h; side = 3; area(side, 4)"
//
// Only a later "=" tells the definition `area(w, h) = …` from the call
// `area(w, h)`. So the parser tries a definition first, and rewinds if it is not
// one. A mark keeps the tokens that it may rewind over, and no others are kept.

import { Reiterator } from "../mod.ts";

const SAMPLE =
  "area(w, h) = w * h; side = 3; area(side, side) + 1; -2 * (3 - 5)";

type Scope = Map<string, (values: number[]) => number>;
type Formula = (scope: Scope) => number;

const text = Deno.args.join(" ") || SAMPLE;
const tokens = new Reiterator(
  text.matchAll(/\d*\.?\d+|[a-z]\w*|\S/gi).map(([token]) => token),
  { history: 0 },
);

const isName = (token = ""): boolean => /^[a-z]/i.test(token);

function accept(token: string): boolean {
  if (tokens.peek() !== token) return false;
  tokens.next();
  return true;
}

function fail(expected: string): never {
  const found = tokens.has(tokens.index) ? `"${tokens.peek()}"` : "the end";
  throw new Error(
    `Expected ${expected} at token ${tokens.index + 1}, found ${found}`,
  );
}

/** `name =` or `name(a, b) =`. For anything else, the cursor goes back. */
function definitionHead(): string[] | undefined {
  using start = tokens.mark();
  const names: string[] = [];
  const name = () => isName(tokens.peek()) && names.push(tokens.next().value!);
  let ok = !!name();
  if (ok && accept("(")) {
    do ok = !!name(); while (ok && accept(","));
    ok &&= accept(")");
  }
  if (ok && accept("=")) return names;
  tokens.index = start.index;
}

function operand(): Formula {
  if (accept("-")) {
    const inner = operand();
    return (scope) => -inner(scope);
  }
  if (accept("(")) {
    const inner = expression();
    return accept(")") ? inner : fail('")"');
  }
  const token = tokens.peek() ?? "";
  if (!/^[\da-z]|^\.\d/i.test(token)) fail("a number or a name");
  tokens.next();
  if (!isName(token)) return () => +token;

  const inputs: Formula[] = [];
  if (accept("(")) {
    do inputs.push(expression()); while (accept(","));
    if (!accept(")")) fail('")"');
  }
  const key = `${token}/${inputs.length}`;
  return (scope) => {
    const call = scope.get(key);
    if (call) return call(inputs.map((input) => input(scope)));
    throw new Error(`Nothing named ${token} takes ${inputs.length} arguments`);
  };
}

type Operators = Record<string, (a: number, b: number) => number>;

function chain(part: () => Formula, operators: Operators): Formula {
  let formula = part();
  for (let sign; (sign = Object.keys(operators).find(accept));) {
    const [apply, left, right] = [operators[sign], formula, part()];
    formula = (scope) => apply(left(scope), right(scope));
  }
  return formula;
}

function expression(): Formula {
  const term = () =>
    chain(operand, { "*": (a, b) => a * b, "/": (a, b) => a / b });
  return chain(term, { "+": (a, b) => a + b, "-": (a, b) => a - b });
}

try {
  const globals: Scope = new Map();
  while (tokens.has(tokens.index)) {
    const [name, ...parameters] = definitionHead() ?? [];
    const formula = expression();
    if (!accept(";") && tokens.has(tokens.index)) fail('";"');
    if (!name) {
      console.log(formula(globals));
      continue;
    }
    const earlier = new Map(globals);
    globals.set(`${name}/${parameters.length}`, (values) => {
      const scope = new Map(earlier);
      parameters.forEach((name, i) => scope.set(`${name}/0`, () => values[i]));
      return formula(scope);
    });
  }
} catch (error) {
  console.error((error as Error).message);
  Deno.exit(1);
}
