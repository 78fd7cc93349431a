"""One sparse direct solve of the Stokes-Brinkman flow through a design, on a staggered grid."""

import json
import statistics
import sys
import time

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import spsolve

settings = json.loads(sys.argv[1])
n, h = settings["cells"], settings["h"]
alpha = settings["alphaMax"] * (1 - np.fromfile("phi.f32", np.float32).reshape(n, n).astype(float))


def port_profile(port):
    """The mean of the port's parabola over each face of its side."""
    radius = port["width"] / 2
    reach = np.clip((h * np.arange(n + 1) - port["centre"][0]) / radius, -1, 1)
    return port["speed"] * np.diff(radius * (reach - reach**3 / 3)) / h


def second_difference(size, end):
    diagonal = np.full(size, 2.0)
    diagonal[[0, -1]] = end
    return sparse.diags([-np.ones(size - 1), diagonal, -np.ones(size - 1)], [-1, 0, 1]) / h**2


left, right = (port_profile(port) for port in settings["ports"])
along, across = second_difference(n - 1, 2), second_difference(n, 3)
slope = sparse.diags([-1.0, 1.0], [0, 1], shape=(n - 1, n)) / h
identity = sparse.identity(n)

friction_u = sparse.kronsum(along, across) + sparse.diags(((alpha[:, 1:] + alpha[:, :-1]) / 2).ravel())
friction_v = sparse.kronsum(across, along) + sparse.diags(((alpha[1:] + alpha[:-1]) / 2).ravel())
# Dropping the first cell's pressure removes the null space.
gradient_x = sparse.kron(identity, slope).tocsc()[:, 1:]
gradient_y = sparse.kron(slope, identity).tocsc()[:, 1:]
matrix = sparse.bmat(
    [[friction_u, None, gradient_x], [None, friction_v, gradient_y], [gradient_x.T, gradient_y.T, None]],
    format="csc",
)

load_u, load_p = np.zeros((n, n - 1)), np.zeros((n, n))
load_u[:, 0], load_u[:, -1] = left / h**2, right / h**2
load_p[:, 0], load_p[:, -1] = -left / h, right / h
load = np.concatenate([load_u.ravel(), np.zeros(n * (n - 1)), load_p.ravel()[1:]])

times = []
for _ in range(settings["rounds"]):
    start = time.perf_counter()
    solution = spsolve(matrix, load)
    times.append(1000 * (time.perf_counter() - start))

faces = np.column_stack([left, solution[: n * (n - 1)].reshape(n, n - 1), right])
((faces[:, 1:] + faces[:, :-1]) / 2).astype(np.float32).tofile("u.f32")
print(json.dumps(statistics.median(times)))
