"""The conservative Allen-Cahn step in vectorised float64 NumPy, with mobility phi^2 and forward Euler."""

import json
import sys
import time

import numpy as np

settings = json.loads(sys.argv[1])
shape, h, dt, epsilon = (settings[key] for key in ("shape", "h", "dt", "epsilon"))
dimensions = len(shape)
GHOSTS = 3 if settings["advection"] == "upwind5" else 1


def load(name):
    return np.fromfile(f"{name}.f32", dtype=np.float32).reshape(shape).astype(np.float64)


def with_ghosts(phi):
    padded = np.pad(phi, GHOSTS, mode="symmetric")
    for axis in settings["periodicAxes"]:
        lines = np.moveaxis(padded, axis, 0)
        lines[:GHOSTS], lines[-GHOSTS:] = lines[-2 * GHOSTS : -GHOSTS], lines[GHOSTS : 2 * GHOSTS]
    return padded


def shifted(padded, axis, offset):
    starts = [GHOSTS + (offset if other == axis else 0) for other in range(dimensions)]
    return padded[tuple(slice(start, start + count) for start, count in zip(starts, shape))]


def pairs(values, axis):
    before = (slice(None),) * axis
    return values[before + (slice(1, None),)], values[before + (slice(None, -1),)]


def staggered(values, differenced=None):
    """Differences neighbours along one axis and adds them along the others."""
    for axis in range(dimensions):
        high, low = pairs(values, axis)
        values = high - low if axis == differenced else high + low
    return values


def curvature_term(padded):
    ring = padded[(slice(GHOSTS - 1, (1 - GHOSTS) or None),) * dimensions]
    scale = 2 ** (dimensions - 1)
    gradient = [staggered(ring, axis) for axis in range(dimensions)]
    inverse = 1 / np.sqrt(sum(g * g for g in gradient) + 1e-20 * scale**2)
    divergence = sum(staggered(g * inverse, axis) for axis, g in enumerate(gradient))
    steepness = np.sqrt(sum(staggered(g) ** 2 for g in gradient))
    return steepness * divergence / (2 * scale**3)


def advection(padded, axis, speed, magnitude):
    at = lambda offset: shifted(padded, axis, offset)
    if GHOSTS == 1:
        return speed * np.where(speed > 0, at(0) - at(-1), at(1) - at(0))
    central = 45 * (at(1) - at(-1)) - 9 * (at(2) - at(-2)) + (at(3) - at(-3))
    damping = 20 * at(0) - 15 * (at(1) + at(-1)) + 6 * (at(2) + at(-2)) - (at(3) + at(-3))
    return speed * central + magnitude * damping


def step(phi):
    padded = with_ghosts(phi)
    square = phi * phi
    bracket = phi * ((h / epsilon) ** 2 * (1 - square) - 2 * dimensions) - curvature_term(padded)
    for axis in range(dimensions):
        bracket += shifted(padded, axis, 1) + shifted(padded, axis, -1)
    result = phi + dt / h**2 * square * bracket
    for axis, speed, magnitude in velocity:
        result -= advection(padded, axis, speed, magnitude)
    weight = np.abs(1 - result * result)
    result += (mass - result.sum()) / weight.sum() * weight
    return result


phi = load("phi")
mass = phi.sum()
courant = dt / h / (60 if GHOSTS == 3 else 1)
speeds = {axis: courant * load(name) for name, axis in settings["velocityAxes"].items()}
velocity = [(axis, speed, np.abs(speed)) for axis, speed in speeds.items()]
times = []
for _ in range(settings["steps"]):
    start = time.perf_counter()
    phi = step(phi)
    times.append(time.perf_counter() - start)
phi.astype(np.float32).tofile("result.f32")
print(1000 * float(np.median(times)))
