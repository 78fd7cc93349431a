interface FormulaFunction {
  arity: number;
  apply: (a: number, b: number, c: number) => number;
}

const unary = (apply: (a: number) => number): FormulaFunction => ({ arity: 1, apply });
const binary = (apply: (a: number, b: number) => number): FormulaFunction => ({ arity: 2, apply });

export const FUNCTIONS = {
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  sinh: unary(Math.sinh),
  cosh: unary(Math.cosh),
  tanh: unary(Math.tanh),
  atanh: unary(Math.atanh),
  exp: unary(Math.exp),
  log: unary(Math.log),
  log10: unary(Math.log10),
  sqrt: unary(Math.sqrt),
  abs: unary(Math.abs),
  sign: unary(Math.sign),
  floor: unary(Math.floor),
  ceil: unary(Math.ceil),
  min: binary((a, b) => Math.min(a, b)),
  max: binary((a, b) => Math.max(a, b)),
  pow: binary(Math.pow),
  atan2: binary(Math.atan2),
  hypot: binary((a, b) => Math.sqrt(a * a + b * b)),
  mod: binary((a, b) => a - b * Math.floor(a / b)),
  clamp: { arity: 3, apply: (a, low, high) => Math.min(Math.max(a, low), high) },
  if: { arity: 3, apply: (condition, then, otherwise) => (condition !== 0 ? then : otherwise) },
} satisfies Record<string, FormulaFunction>;

export type FunctionName = keyof typeof FUNCTIONS;

export const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, e: Math.E };
