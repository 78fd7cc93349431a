import type { Diagnostics } from '../../../domain/models/definition.ts';
import { bubble } from '../../../gpu-workers/models/spectral-elements/space/shapes.ts';
import { runPreset } from '../../../gpu-workers/run/run-spec.ts';
import type { Check, Plot, ValidationCase } from '../../check.ts';
import {
  BUBBLE_VALUES,
  BY_ELEMENTS,
  BY_ORDER,
  ERROR_NAMES,
  type ManufacturedErrors,
} from './reference.ts';

const FIELDS = ['C', 'u', 'p'];
const END_TIMES = { first: 0.1, last: 3 };
type Moment = keyof typeof END_TIMES;

/** Of the reference errors of C, u and p against h, from 4×4 to 16×16 elements. */
const SLOPES = { first: [5.2, 5.0, 3.9], last: [5.0, 5.5, 3.8] };

interface Run {
  reference: ManufacturedErrors;
  errors: Diagnostics;
  checks: Check[];
}

async function runEach(
  references: ManufacturedErrors[],
  precision: string,
  until: Moment,
): Promise<Run[]> {
  const runs: Run[] = [];
  for (const reference of references) {
    const { elements, order, band } = reference;
    const { last } = await runPreset('spectral-manufactured', {
      'grid.cells': [elements, elements],
      'params.order': order,
      'params.precision': precision,
      stop: { time: END_TIMES[until] },
    });
    const checks = ERROR_NAMES.map((name, field) => ({
      case: `Manufactured, ${elements}×${elements}, p = ${order}, ${precision}`,
      quantity: `L² error of ${FIELDS[field]} at t = ${END_TIMES[until]}`,
      ours: last[name],
      expected: { min: band[0] * reference[until][field], max: band[1] * reference[until][field] },
    }));
    runs.push({ reference, errors: last, checks });
  }
  return runs;
}

/** The least-squares slope of −log(error) against `along`. */
function decayRate(runs: Run[], name: string, along: (run: Run) => number): number {
  const mean = runs.reduce((sum, run) => sum + along(run), 0) / runs.length;
  const moment = (value: (run: Run) => number) =>
    runs.reduce((sum, run) => sum + (along(run) - mean) * value(run), 0);
  return -moment((run) => Math.log(run.errors[name])) / moment(along);
}

function curves(runs: Run[], key: 'order' | 'elements'): Plot['series'] {
  return ERROR_NAMES.map((name, field) => ({
    label: FIELDS[field],
    x: runs.map((run) => run.reference[key]),
    y: runs.map((run) => run.errors[name]),
  }));
}

const basis: ValidationCase = {
  name: 'spectral-elements/basis',
  run: async () => ({
    checks: BUBBLE_VALUES.map((expected, index) => ({
      case: `Hermite bubble, k = ${index + 4}`,
      quantity: 'φₖ(0.5)',
      ours: bubble(index + 4, 0.5),
      expected,
      tolerance: 1e-8,
    })),
  }),
};

const orderConvergence = (precision: string): ValidationCase => ({
  name: `spectral-elements/p-convergence-${precision}`,
  async run() {
    const runs = await runEach(BY_ORDER, precision, 'first');
    const rates = ERROR_NAMES.map((name, field) => ({
      case: `Manufactured, 4×4, p = 4 to 10, ${precision}`,
      quantity: `Factor by which each order cuts the error of ${FIELDS[field]}`,
      ours: Math.exp(decayRate(runs, name, (run) => run.reference.order)),
      expected: { min: 5 },
    }));
    const plot = {
      name: `spectral-elements-p-convergence-${precision}`,
      title: `Errors after one strip on 4×4 elements, ${precision} precision`,
      x: { label: 'Order p' },
      y: { label: 'L² error', log: true },
      series: curves(runs, 'order'),
    };
    return { checks: [...runs.flatMap((run) => run.checks), ...rates], plots: [plot] };
  },
});

const meshConvergence = (precision: string, until: Moment): ValidationCase => ({
  name: `spectral-elements/h-convergence-${precision}`,
  async run() {
    const runs = await runEach(BY_ELEMENTS, precision, until);
    const resolved = runs.filter((run) => run.reference.elements >= 4);
    const slopes = SLOPES[until].map((expected, field) => ({
      case: `Manufactured, p = 4, 4×4 to 16×16, ${precision}`,
      quantity: `Slope of the error of ${FIELDS[field]} against h, at t = ${END_TIMES[until]}`,
      ours: decayRate(resolved, ERROR_NAMES[field], (run) => Math.log(run.reference.elements)),
      expected,
      tolerance: 0.4,
      published: 5,
    }));
    const plot = {
      name: `spectral-elements-h-convergence-${precision}`,
      title: `Errors at t = ${END_TIMES[until]} with p = 4, ${precision} precision`,
      x: { label: 'Elements along each side', log: true },
      y: { label: 'L² error', log: true },
      series: curves(runs, 'elements'),
    };
    return { checks: [...runs.flatMap((run) => run.checks), ...slopes], plots: [plot] };
  },
});

/** Errors must not grow over three periods. Higher orders take many minutes each. */
const threePeriods: ValidationCase = {
  name: 'spectral-elements/three-periods',
  async run() {
    const references = BY_ORDER.filter(({ order }) => order > 4 && order <= 7);
    const runs = await runEach(references, 'mixed', 'last');
    return { checks: runs.flatMap((run) => run.checks) };
  },
};

export default [
  basis,
  orderConvergence('double'),
  orderConvergence('mixed'),
  meshConvergence('double', 'first'),
  meshConvergence('mixed', 'last'),
  threePeriods,
];
