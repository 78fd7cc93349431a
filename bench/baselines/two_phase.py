"""The two-phase scheme in NumPy and SciPy, in float64, for a box with free-slip sides and no-slip lids.

Arrays are indexed [y, x]. u and v hold every face, those on the walls included.
"""

import json
import sys
import time

import numpy as np
from scipy import fft

settings = json.loads(sys.argv[1])
nx, ny = settings["cells"]
h, dt, epsilon, diffusivity, sigma, gravity = (
    settings[name] for name in ("h", "dt", "epsilon", "diffusivity", "sigma", "gravity")
)
density, viscosity = settings["density"], settings["viscosity"]
implicit_viscosity = max(0.0, max(np.divide(viscosity, density)) - h * h / (8 * dt))


def eigenvalues(modes, cells):
    return (2 / h * np.sin(np.pi * modes / (2 * cells))) ** 2


def laplacian_symbol(modes_x, modes_y):
    return eigenvalues(modes_x, nx)[None, :] + eigenvalues(modes_y, ny)[:, None]


scalar = laplacian_symbol(np.arange(nx), np.arange(ny))
relaxation_gain = 1 / (1 + dt * diffusivity * (epsilon**2 * scalar**2 + 2 * scalar))
poisson_gain = np.divide(-1, scalar, out=np.zeros_like(scalar), where=scalar > 0)
u_gain = 1 / (1 + dt * implicit_viscosity * laplacian_symbol(np.arange(1, nx), np.arange(1, ny + 1)))
v_gain = 1 / (1 + dt * implicit_viscosity * laplacian_symbol(np.arange(nx), np.arange(1, ny)))


def cosine_filter(values, gain):
    return fft.idctn(fft.dctn(values) * gain, overwrite_x=True)


def mirrored(values, layers=1):
    return np.pad(values, layers, mode="symmetric")


def laplacian(padded):
    around = padded[1:-1, 2:] + padded[1:-1, :-2] + padded[2:, 1:-1] + padded[:-2, 1:-1]
    return (around - 4 * padded[1:-1, 1:-1]) / h**2


def divergence(along_x, along_y):
    return (np.diff(along_x, axis=1) + np.diff(along_y, axis=0)) / h


def upwind_flux(speed, c):
    """`c` lists the six cells around each face."""
    centred = 37 * (c[2] + c[3]) - 8 * (c[1] + c[4]) + (c[0] + c[5])
    dissipative = 10 * (c[3] - c[2]) - 5 * (c[4] - c[1]) + (c[5] - c[0])
    return speed * centred - np.abs(speed) * dissipative


def advect(c, u, v, step):
    stage = c
    for fraction in (1 / 3, 1 / 2, 1):
        padded = mirrored(stage, 3)
        flux_x = upwind_flux(u, [padded[3:-3, k : k + nx + 1] for k in range(6)])
        flux_y = upwind_flux(v, [padded[k : k + ny + 1, 3:-3] for k in range(6)])
        stage = c - fraction * step / 60 * divergence(flux_x, flux_y)
    return stage


def curvature(padded):
    rise_x, rise_y = np.diff(padded, axis=1), np.diff(padded, axis=0)
    x, y = rise_x[1:] + rise_x[:-1], rise_y[:, 1:] + rise_y[:, :-1]
    inverse = 0.5 / (np.sqrt(x * x + y * y) + 2 * h * 1e-4 / (np.sqrt(2) * epsilon))
    x *= inverse
    y *= inverse
    return divergence(x[1:] + x[:-1], y[:, 1:] + y[:, :-1])


def relax(c):
    padded = mirrored(c)
    x, y = np.diff(padded[1:-1], axis=1) ** 2, np.diff(padded[:, 1:-1], axis=0) ** 2
    slope = np.sqrt(x[:, 1:] + x[:, :-1] + y[1:] + y[:-1])
    well = 1 - c * c
    weight = np.minimum(np.maximum(well, 0), epsilon / h * slope)
    counter_term = epsilon / np.sqrt(2) * weight * curvature(padded)
    potential = counter_term - c * well - epsilon**2 * laplacian(padded)
    return c + cosine_filter(dt * diffusivity * laplacian(mirrored(potential)), relaxation_gain)


def upwind_derivative(speed, f):
    """`speed` times the derivative of `f`, which lists five points in a row."""
    centred = 8 * (f[3] - f[1]) - (f[4] - f[0])
    dissipative = f[4] + f[0] - 4 * (f[3] + f[1]) + 6 * f[2]
    return speed * centred + np.abs(speed) * dissipative


def inertia(own, other, wall_sign):
    """u·∇u on the inner faces, for a component that points along the last axis."""
    rows, faces = own.shape
    along = np.pad(own, ((0, 0), (1, 1)), mode="reflect", reflect_type="odd")
    across = np.pad(own[:, 1:-1], ((2, 2), (0, 0)), mode="symmetric")
    across[[0, 1, -2, -1]] *= wall_sign
    pairs = other[:, 1:] + other[:, :-1]
    first = upwind_derivative(own[:, 1:-1], [along[:, k : k + faces - 2] for k in range(5)])
    second = upwind_derivative(0.25 * (pairs[1:] + pairs[:-1]), [across[k : k + rows] for k in range(5)])
    return (first + second) / (12 * h)


def mixed(pair, share):
    return pair[1] + (pair[0] - pair[1]) * share


def forces(c, u, v, pressure):
    """The force per unit volume and the density, on the inner faces along x and along y."""
    padded = mirrored(c)
    share = np.clip(0.5 + 0.5 * padded, 0, 1)
    inner = share[1:-1, 1:-1]
    share_x = 0.5 * (share[:, 1:] + share[:, :-1])
    share_y = 0.5 * (inner[1:] + inner[:-1])
    marker = inner * inner * (3 - 2 * inner)
    tension = -0.5 * sigma * curvature(padded)

    shear = np.zeros((ny + 1, nx + 1))
    shear[1:-1] = np.diff(u, axis=0)
    shear[0], shear[-1] = 2 * u[0], -2 * u[-1]
    shear[:, 1:-1] += np.diff(v, axis=1)
    shear *= mixed(viscosity, 0.5 * (share_x[1:] + share_x[:-1])) / h
    stiffness = 2 / h * mixed(viscosity, inner)

    along_x = np.diff(stiffness * np.diff(u, axis=1) - pressure, axis=1) + np.diff(shear[:, 1:-1], axis=0)
    along_y = np.diff(stiffness * np.diff(v, axis=0) - pressure, axis=0) + np.diff(shear[1:-1], axis=1)
    along_x += (tension[:, 1:] + tension[:, :-1]) * np.diff(marker, axis=1)
    along_y += (tension[1:] + tension[:-1]) * np.diff(marker, axis=0)
    along_y -= h * gravity * (density[0] - density[1]) * share_y
    return along_x / h, along_y / h, mixed(density, share_x[1:-1, 1:-1]), mixed(density, share_y)


def step(state):
    c, u, v, pressure, estimate, old_x, old_y = state
    c = relax(advect(c, u, v, dt))
    new_x, new_y = inertia(u, v, -1), inertia(v.T, u.T, 1).T
    force_x, force_y, density_x, density_y = forces(c, u, v, estimate)
    change_u = dt * (force_x / density_x - 1.5 * new_x + 0.5 * old_x)
    change_v = dt * (force_y / density_y - 1.5 * new_y + 0.5 * old_y)

    modes = fft.dst(fft.dst(change_u, 1, axis=1), 2, axis=0, overwrite_x=True) * u_gain
    u[:, 1:-1] += fft.idst(fft.idst(modes, 1, axis=1), 2, axis=0, overwrite_x=True)
    modes = fft.dst(fft.dct(change_v, 2, axis=1), 1, axis=0, overwrite_x=True) * v_gain
    v[1:-1] += fft.idst(fft.idct(modes, 2, axis=1), 1, axis=0, overwrite_x=True)

    outflow = divergence(u, v)
    potential = cosine_filter(outflow, poisson_gain)
    u[:, 1:-1] -= np.diff(potential, axis=1) / h
    v[1:-1] -= np.diff(potential, axis=0) / h
    updated = estimate + min(density) * (potential / dt - implicit_viscosity * outflow)
    updated -= updated.mean()
    return c, u, v, updated, 2 * updated - pressure, new_x, new_y


def read(name):
    return np.fromfile(f"{name}.f32", np.float32).astype(np.float64).reshape(-1, ny, nx)


# The state comes from a run under way, with each velocity component on its cells' lower faces.
velocity, old = read("velocity"), read("inertia")
state = (
    read("phase")[0],
    np.pad(velocity[0], ((0, 0), (0, 1))),
    np.pad(velocity[1], ((0, 1), (0, 0))),
    read("pressure")[0],
    read("pressureEstimate")[0],
    old[0][:, 1:],
    old[1][1:],
)
milliseconds = []
for _ in range(settings["steps"]):
    start = time.perf_counter()
    state = step(state)
    milliseconds.append(1000 * (time.perf_counter() - start))

c, _, v = state[:3]
c.astype(np.float32).tofile("c.f32")
(0.5 * (v[1:] + v[:-1])).astype(np.float32).tofile("v.f32")
print(json.dumps(float(np.median(milliseconds))))
