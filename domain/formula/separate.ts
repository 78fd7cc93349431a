import { COORDINATES } from './compile.ts';
import { namesIn, type Formula } from './parse.ts';

const ONE: Formula = { kind: 'number', value: 1 };

/** Splits a formula into two factors, of which `temporal` takes all that depend on time alone. */
export function separateTime(formula: Formula): { spatial: Formula; temporal: Formula } {
  const names = namesIn(formula);
  if (!names.includes('t')) return { spatial: formula, temporal: ONE };
  if (!COORDINATES.some((name) => names.includes(name))) return { spatial: ONE, temporal: formula };
  if (formula.kind === 'negate') {
    const { spatial, temporal } = separateTime(formula.operand);
    return { spatial, temporal: { kind: 'negate', operand: temporal } };
  }
  if (formula.kind === 'binary' && (formula.operator === '*' || formula.operator === '/')) {
    const [left, right] = [separateTime(formula.left), separateTime(formula.right)];
    return {
      spatial: { ...formula, left: left.spatial, right: right.spatial },
      temporal: { ...formula, left: left.temporal, right: right.temporal },
    };
  }
  return { spatial: formula, temporal: ONE };
}
