import { FUNCTIONS } from './functions.ts';
import { namesIn, parseFormula, type Formula, type Operator } from './parse.ts';

export type Constants = Readonly<Record<string, number>>;

/** A formula in position and time. */
export type FieldFunction = (x: number, y: number, z: number, t: number) => number;

export const COORDINATES = ['x', 'y', 'z'] as const;
export const VARIABLES = [...COORDINATES, 't'] as const;

const VARIABLE_READERS: Record<string, FieldFunction> = {
  x: (x) => x,
  y: (_x, y) => y,
  z: (_x, _y, z) => z,
  t: (_x, _y, _z, t) => t,
};

/** Turns a formula in `variables` and `constants` into a float64 function, through closures. */
export function compileFormula(
  source: number | string,
  constants: Constants,
  variables: readonly (typeof VARIABLES)[number][] = COORDINATES,
): FieldFunction {
  return compileTree(parseFormula(source, [...variables, ...Object.keys(constants)]), constants);
}

export function evaluateFormula(source: number | string, constants: Constants): number {
  return compileFormula(source, constants, [])(0, 0, 0, 0);
}

/** Names that are not in `constants` are read as x, y, z or t. */
export function compileTree(formula: Formula, constants: Constants): FieldFunction {
  const evaluate = compileNode(formula, constants);
  if (namesIn(formula).some((name) => !Object.hasOwn(constants, name))) return evaluate;
  const value = evaluate(0, 0, 0, 0);
  return () => value;
}

function compileNode(formula: Formula, constants: Constants): FieldFunction {
  switch (formula.kind) {
    case 'number':
      return () => formula.value;
    case 'name':
      return Object.hasOwn(constants, formula.name)
        ? () => constants[formula.name]
        : VARIABLE_READERS[formula.name];
    case 'negate': {
      const operand = compileTree(formula.operand, constants);
      return (x, y, z, t) => -operand(x, y, z, t);
    }
    case 'binary':
      return combine(
        formula.operator,
        compileTree(formula.left, constants),
        compileTree(formula.right, constants),
      );
    case 'call': {
      const { apply } = FUNCTIONS[formula.name];
      const [a, b, c] = formula.args.map((argument) => compileTree(argument, constants));
      return (x, y, z, t) => apply(a(x, y, z, t), b ? b(x, y, z, t) : 0, c ? c(x, y, z, t) : 0);
    }
  }
}

function combine(operator: Operator, a: FieldFunction, b: FieldFunction): FieldFunction {
  switch (operator) {
    case '+':
      return (x, y, z, t) => a(x, y, z, t) + b(x, y, z, t);
    case '-':
      return (x, y, z, t) => a(x, y, z, t) - b(x, y, z, t);
    case '*':
      return (x, y, z, t) => a(x, y, z, t) * b(x, y, z, t);
    case '/':
      return (x, y, z, t) => a(x, y, z, t) / b(x, y, z, t);
    case '^':
      return (x, y, z, t) => {
        const base = a(x, y, z, t);
        const exponent = b(x, y, z, t);
        return exponent === 2 ? base * base : base ** exponent;
      };
    case '<':
      return (x, y, z, t) => Number(a(x, y, z, t) < b(x, y, z, t));
    case '<=':
      return (x, y, z, t) => Number(a(x, y, z, t) <= b(x, y, z, t));
    case '>':
      return (x, y, z, t) => Number(a(x, y, z, t) > b(x, y, z, t));
    case '>=':
      return (x, y, z, t) => Number(a(x, y, z, t) >= b(x, y, z, t));
  }
}
