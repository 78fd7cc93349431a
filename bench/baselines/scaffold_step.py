"""The scaffold relaxation in float64, with the implicit step solved by SciPy's DCT."""

import json
import sys
import time

import numpy as np
from scipy.fft import dctn, idctn

settings = json.loads(sys.argv[1])
dt, epsilon, beta = (settings[name] for name in ("dt", "epsilon", "beta"))
workers = settings["workers"]
shape = settings["cells"][::-1]
psi = np.fromfile("psi.f32", np.float32).reshape(shape).astype(np.float64)

eigenvalues = np.ix_(*(2 - 2 * np.cos(np.pi * np.arange(n) / n) for n in shape))
inverse_symbol = 1 / (1 + dt * sum(eigenvalues))
decay = np.exp(-beta * dt)
pull = (1 - decay) * psi
well_decay = np.exp(-dt / (2 * epsilon**2))


def step(phi):
    phi = decay * phi + pull
    q = phi * (1 - phi)
    phi += q * (dt * np.vdot(q, 0.5 - phi) / (epsilon**2 * q.sum()))
    modes = dctn(phi, workers=workers, overwrite_x=True)
    modes *= inverse_symbol
    centred = idctn(modes, workers=workers, overwrite_x=True) - 0.5
    return 0.5 + centred / np.sqrt(well_decay + 4 * (1 - well_decay) * centred**2)


milliseconds = []
for _ in range(settings["rounds"]):
    phi = psi
    start = time.perf_counter()
    for _ in range(settings["steps"]):
        phi = step(phi)
    milliseconds.append(1000 * (time.perf_counter() - start) / settings["steps"])

phi.astype(np.float32).tofile("phi.f32")
print(json.dumps(milliseconds))
