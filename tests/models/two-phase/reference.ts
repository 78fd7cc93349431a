import { resolvePhysics } from '../../../domain/models/two-phase/physics.ts';
import { slidingAxis, wallsByAxis } from '../../../domain/models/two-phase/walls.ts';
import { gradient, Lattice, moved, onFace, solve, withoutMean } from '../../support/lattice.ts';

const UPWIND = [2, -13, 47, 27, -3].map((weight) => weight / 60);

/** The scheme in float64, term by term, for a spec with unit cells. It starts from rest. */
export class Reference {
  constructor(spec, phase) {
    this.physics = resolvePhysics(spec);
    this.walls = wallsByAxis(spec);
    this.lattice = new Lattice(spec.grid.cells);
    const zeros = () => new Float64Array(phase.length);
    this.c = Float64Array.from(phase);
    this.velocity = this.lattice.axes.map(zeros);
    this.p = zeros();
    this.estimate = zeros();
  }

  scalar(values) {
    const rules = this.walls.map(([{ type }]) =>
      type === 'periodic' ? type : ['mirror', 'mirror'],
    );
    return this.lattice.extend(values, rules);
  }

  /** `wallValue` gives the condition of a component that lies along a wall. */
  staggered(values, component, wallValue) {
    const rules = this.walls.map((pair, axis) => {
      if (pair[0].type === 'periodic') return 'periodic';
      return axis === component ? 'faces' : pair.map((wall) => wallValue(wall, axis, pair));
    });
    return this.lattice.extend(values, rules);
  }

  vector(components) {
    const fields = components.map((values, component) =>
      this.staggered(values, component, ({ type, speed }, axis) =>
        type === 'free-slip' ? 'mirror' : speed * Number(component === slidingAxis(axis)),
      ),
    );
    return (component, cell) => fields[component](cell);
  }

  /** A velocity component at cell centres, or the pressure without its mean. */
  field(name) {
    if (name === 'c') return this.c;
    if (name === 'p') return withoutMean(this.p);
    const [axis, u] = ['uvw'.indexOf(name), this.vector(this.velocity)];
    return this.lattice.tabulate((cell) => (u(axis, cell) + u(axis, moved(cell, axis, 1))) / 2);
  }

  step() {
    this.advect(this.physics.dt / (this.inertia ? 1 : 2));
    this.relax();
    this.moveFluid();
  }

  advect(dt) {
    const u = this.vector(this.velocity);
    const start = this.c;
    for (const fraction of [1 / 3, 1 / 2, 1]) {
      const c = this.scalar(this.c);
      const flux = (axis, cell) => {
        const offset = (k) => (u(axis, cell) > 0 ? k - 3 : 2 - k);
        return (
          UPWIND.reduce((sum, it, k) => sum + it * c(moved(cell, axis, offset(k))), 0) *
          u(axis, cell)
        );
      };
      const outflow = this.lattice.tabulate(this.lattice.divergence(flux));
      this.c = start.map((value, index) => value - fraction * dt * outflow[index]);
    }
  }

  /** κ, the standard potential and the counter term. */
  potentials() {
    const { lattice } = this;
    const { epsilon } = this.physics;
    const c = this.scalar(this.c);
    const averaged = (field, except, direction) =>
      lattice.axes
        .filter((axis) => axis !== except)
        .reduce(
          (inner, axis) => (cell) => (inner(cell) + inner(moved(cell, axis, direction))) / 2,
          field,
        );
    const slope = (axis, vertex) => averaged((cell) => gradient(c)(axis, cell), axis, -1)(vertex);
    const normal = (axis, vertex) =>
      slope(axis, vertex) /
      (Math.hypot(...lattice.axes.map((it) => slope(it, vertex))) + 1e-4 / (Math.SQRT2 * epsilon));
    const onFaces = (axis, cell) => averaged((vertex) => normal(axis, vertex), axis, 1)(cell);
    const curvature = this.scalar(lattice.tabulate(lattice.divergence(onFaces)));
    const squaredSlope = (cell) =>
      lattice.sum(
        (axis) => gradient(c)(axis, cell) ** 2 + gradient(c)(axis, moved(cell, axis, 1)) ** 2,
      ) / 2;
    const weight = (cell) =>
      Math.min(Math.max(1 - c(cell) ** 2, 0) / Math.SQRT2, epsilon * Math.sqrt(squaredSlope(cell)));
    return {
      curvature,
      standard: (cell) => c(cell) ** 3 - c(cell) - epsilon ** 2 * lattice.laplacian(c)(cell),
      counter: (cell) => epsilon * weight(cell) * curvature(cell),
    };
  }

  relax() {
    const { lattice, physics } = this;
    const { standard, counter } = this.potentials();
    const c = this.scalar(this.c);
    const w = this.scalar(
      lattice.tabulate(
        (cell) => standard(cell) + (physics.interface === 'advected' ? counter(cell) : 0),
      ),
    );
    const mobility = (cell) =>
      physics.mobility === 'constant' ? 1 : Math.max(1 - c(cell) ** 2, 0);
    const rate = physics.dt * physics.diffusivity;
    const flux = (axis, cell) => rate * onFace(mobility)(axis, cell) * gradient(w)(axis, cell);
    const laplacian = (values) => lattice.tabulate(lattice.laplacian(this.scalar(values)));
    const change = solve(
      (x) => {
        const once = laplacian(x);
        return laplacian(once).map(
          (twice, i) => x[i] + rate * (physics.epsilon ** 2 * twice - 2 * once[i]),
        );
      },
      lattice.tabulate(lattice.divergence(flux)),
    );
    this.c = this.c.map((value, index) => value + change[index]);
  }

  mixed([drop, ambient]) {
    const c = this.scalar(this.c);
    return (cell) => ambient + ((drop - ambient) * (1 + Math.max(-1, Math.min(1, c(cell))))) / 2;
  }

  capillaryForce() {
    const { sigma, epsilon, force } = this.physics;
    const { curvature, standard, counter } = this.potentials();
    if (force === 'curvature') {
      const b = this.mixed([1, -1]);
      const heaviside = (cell) => (3 * b(cell) - b(cell) ** 3) / 4;
      return (axis, cell) =>
        -sigma * onFace(curvature)(axis, cell) * gradient(heaviside)(axis, cell);
    }
    const w = (cell) => (force === 'paper' ? 2 * standard(cell) + counter(cell) : standard(cell));
    const potential = this.scalar(this.lattice.tabulate(w));
    const strength = (3 * sigma) / (2 * Math.SQRT2 * epsilon);
    return (axis, cell) =>
      strength * onFace(potential)(axis, cell) * gradient(this.scalar(this.c))(axis, cell);
  }

  accelerations() {
    const { lattice, physics } = this;
    const u = this.vector(this.velocity);
    const [density, viscosity] = [this.mixed(physics.density), this.mixed(physics.viscosity)];
    const capillary = this.capillaryForce();
    const inertia = lattice.axes.map((a) =>
      lattice.tabulate((cell) =>
        lattice.sum((b) => {
          const crossing = (at) => onFace((it) => u(b, it))(a, at);
          const carrier = a === b ? u(a, cell) : (crossing(cell) + crossing(moved(cell, b, 1))) / 2;
          const f = (k) => u(a, moved(cell, b, carrier > 0 ? k : -k));
          return (Math.abs(carrier) * (2 * f(1) + 3 * f(0) - 6 * f(-1) + f(-2))) / 6;
        }),
      ),
    );
    const previous = this.inertia ?? inertia;
    this.inertia = inertia;
    return lattice.axes.map((a) => {
      const stress = (b, cell) =>
        (a === b
          ? viscosity(moved(cell, a, -1))
          : onFace((it) => onFace(viscosity)(a, it))(b, cell)) *
        (gradient((it) => u(a, it))(b, cell) + gradient((it) => u(b, it))(a, cell));
      return lattice.tabulate((cell, index) => {
        const rho = onFace(density)(a, cell);
        const weight = a === 1 ? (rho - physics.density[1]) * physics.gravity : 0;
        const force = lattice.divergence(stress)(cell) + capillary(a, cell) - weight;
        return force / rho - 1.5 * inertia[a][index] + 0.5 * previous[a][index];
      });
    });
  }

  /** Solves ∇·(conductance ∇x) = ∇·field. */
  potentialOf(field, conductance) {
    const { lattice } = this;
    const apply = (x) => {
      const slope = gradient(this.scalar(x));
      return lattice.tabulate(
        lattice.divergence((axis, cell) => -conductance(axis, cell) * slope(axis, cell)),
      );
    };
    const inflow = lattice.tabulate(lattice.divergence((axis, cell) => -field(axis, cell)));
    return solve(apply, withoutMean(inflow));
  }

  moveFluid() {
    const { lattice } = this;
    const { dt, density, viscosity } = this.physics;
    const isFirst = !this.inertia;
    const ratio = Math.max(...density) / Math.min(...density);
    const acceleration = this.vector(this.accelerations());
    const lightness = (axis, cell) => 1 / onFace(this.mixed(density))(axis, cell);
    if (ratio > (isFirst ? 1 : 10)) this.estimate = this.potentialOf(acceleration, lightness);
    const largest = Math.max(viscosity[0] / density[0], viscosity[1] / density[1]);
    const implicit = Math.max(0, largest - 1 / (4 * lattice.axes.length * dt));
    const pressureSlope = gradient(this.scalar(this.estimate));

    const predicted = this.velocity.map((values, a) => {
      const slips = (pair) => pair.every(({ type }) => type === 'free-slip');
      const extend = (x) =>
        this.staggered(x, a, (_wall, _axis, pair) => (slips(pair) ? 'mirror' : 0));
      const onUnknowns = (field) => lattice.tabulate(extend(lattice.tabulate(field)));
      const change = solve(
        (x) =>
          onUnknowns(
            (cell) => extend(x)(cell) - dt * implicit * lattice.laplacian(extend(x))(cell),
          ),
        onUnknowns(
          (cell) => dt * (acceleration(a, cell) - lightness(a, cell) * pressureSlope(a, cell)),
        ),
      );
      return values.map((value, index) => value + change[index]);
    });
    const outflow = lattice.tabulate(lattice.divergence(this.vector(predicted)));
    const q = this.potentialOf(this.vector(predicted), () => 1);
    this.velocity = predicted.map((values, a) =>
      lattice.tabulate((cell, index) => values[index] - gradient(this.scalar(q))(a, cell)),
    );
    const p = this.estimate.map(
      (it, i) => it + Math.min(...density) * (q[i] / dt - implicit * outflow[i]),
    );
    this.estimate = isFirst || ratio === 1 ? p : p.map((value, index) => 2 * value - this.p[index]);
    this.p = p;
  }
}
