import { InputError } from '../errors.ts';
import { CONSTANTS, FUNCTIONS, type FunctionName } from './functions.ts';

export type Operator = '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '>' | '>=';

export type Formula =
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'negate'; operand: Formula }
  | { kind: 'binary'; operator: Operator; left: Formula; right: Formula }
  | { kind: 'call'; name: FunctionName; args: Formula[] };

const MAX_FORMULA_LENGTH = 1000;
const MAX_DEPTH = 64;

const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*|\*\*|[<>]=|\S)/gy;
const SPELLINGS: Record<string, string> = { '**': '^', '−': '-', '×': '*', '·': '*', π: 'pi' };
const BINDING = new Map<string, number>(
  Object.entries({ '<': 1, '<=': 1, '>': 1, '>=': 1, '+': 2, '-': 2, '*': 3, '/': 3, '^': 5 }),
);
/** Between `*` and `^`, so that -x^2 is -(x^2). */
const SIGN_BINDING = 4;

/** Parses a number or formula to a tree that holds only `names` and the known functions. */
export function parseFormula(source: number | string, names: readonly string[]): Formula {
  if (typeof source === 'number') return { kind: 'number', value: source };
  if (source.length > MAX_FORMULA_LENGTH) {
    throw new InputError(`a formula may have at most ${MAX_FORMULA_LENGTH} characters`);
  }
  return new Parser(source, names).parseAll();
}

/** The names a formula depends on. */
export function namesIn(formula: Formula): string[] {
  switch (formula.kind) {
    case 'number':
      return [];
    case 'name':
      return [formula.name];
    case 'negate':
      return namesIn(formula.operand);
    case 'binary':
      return [...namesIn(formula.left), ...namesIn(formula.right)];
    case 'call':
      return formula.args.flatMap(namesIn);
  }
}

class Parser {
  private readonly tokens: string[];
  private position = 0;

  constructor(
    private readonly source: string,
    private readonly names: readonly string[],
  ) {
    this.tokens = [...source.matchAll(TOKEN)].map(([, token]) =>
      Object.hasOwn(SPELLINGS, token) ? SPELLINGS[token] : token,
    );
  }

  parseAll(): Formula {
    const formula = this.expression(0, 0);
    const extra = this.tokens[this.position];
    if (extra !== undefined) this.fail(`expected an operator such as * before "${extra}"`);
    return formula;
  }

  private expression(minimumBinding: number, depth: number): Formula {
    if (depth > MAX_DEPTH) this.fail(`it nests more than ${MAX_DEPTH} deep`);
    let left = this.operand(depth);
    for (;;) {
      const operator = this.tokens[this.position] as Operator;
      const binding = BINDING.get(operator);
      if (binding === undefined || binding < minimumBinding) return left;
      this.position++;
      const right = this.expression(operator === '^' ? SIGN_BINDING : binding + 1, depth + 1);
      left = { kind: 'binary', operator, left, right };
    }
  }

  private operand(depth: number): Formula {
    const token = this.tokens[this.position++];
    if (token === undefined) this.fail('it ends where a value should follow');
    if (token === '+') return this.expression(SIGN_BINDING, depth + 1);
    if (token === '-') return { kind: 'negate', operand: this.expression(SIGN_BINDING, depth + 1) };
    if (token === '(') {
      const inner = this.expression(0, depth + 1);
      this.expect(')');
      return inner;
    }
    if (/^\.?\d/.test(token)) {
      if (!Number.isFinite(Number(token))) this.fail(`${token} is too large`);
      return { kind: 'number', value: Number(token) };
    }
    if (!/^[A-Za-z_]/.test(token)) this.fail(`unexpected "${token}"`);
    if (this.tokens[this.position] === '(') return this.call(token, depth);
    if (this.names.includes(token)) return { kind: 'name', name: token };
    if (Object.hasOwn(CONSTANTS, token)) return { kind: 'number', value: CONSTANTS[token] };
    const allowed = [...this.names, ...Object.keys(CONSTANTS)].join(', ');
    return this.fail(`unknown name "${token}"; allowed names are ${allowed}`);
  }

  private call(token: string, depth: number): Formula {
    if (!Object.hasOwn(FUNCTIONS, token)) {
      const allowed = Object.keys(FUNCTIONS).join(', ');
      this.fail(`unknown function "${token}"; allowed functions are ${allowed}`);
    }
    const name = token as FunctionName;
    const args: Formula[] = [];
    do {
      this.position++;
      args.push(this.expression(0, depth + 1));
    } while (this.tokens[this.position] === ',');
    this.expect(')');
    const { arity } = FUNCTIONS[name];
    if (args.length !== arity) this.fail(`${name} takes ${arity} value(s), not ${args.length}`);
    return { kind: 'call', name, args };
  }

  private expect(token: string): void {
    if (this.tokens[this.position++] !== token) this.fail(`a "${token}" is missing`);
  }

  private fail(cause: string): never {
    const shown = this.source.length > 60 ? `${this.source.slice(0, 57)}...` : this.source;
    throw new InputError(`bad formula "${shown}": ${cause}`);
  }
}
