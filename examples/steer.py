"""Shears a droplet, reverses the flow mid-run, and loads the field with NumPy.

    PHASEDECK_URL=http://127.0.0.1:3000 PHASEDECK_TOKEN=... python3 examples/steer.py
"""

import io
import json
import os
import sys
import time
import urllib.error
import urllib.request

import numpy as np

URL = os.environ.get("PHASEDECK_URL", "http://127.0.0.1:3000")
HEADERS = {
    "Authorization": f"Bearer {os.environ['PHASEDECK_TOKEN']}",
    "Content-Type": "application/json",
}


def fetch(path, body=None):
    """The bytes of a GET, or of a POST if there is a body."""
    data = None if body is None else json.dumps(body).encode()
    try:
        with urllib.request.urlopen(urllib.request.Request(URL + path, data, HEADERS)) as answer:
            return answer.read()
    except urllib.error.HTTPError as refusal:
        sys.exit(json.load(refusal)["message"])


def call(path, body=None):
    return json.loads(fetch(path, body))


def run_until(run, step):
    state = call(f"{run}/control", {"action": "run", "untilStep": step})
    while state["status"] in ("queued", "running"):
        time.sleep(0.2)
        state = call(run)
    if state["status"] == "failed":
        sys.exit(state["reason"])


def tilt(phi):
    """The correlation of x and y over the droplet: 0 for a circle."""
    y, x = np.nonzero(phi > 0)
    return np.corrcoef(x, y)[0, 1]


session = call(
    "/api/sessions",
    {"title": "There and back", "preset": "shear-droplet", "set": {"grid.cells": [64, 32]}},
)
print(f"Watch it at {URL}/s/{session['id']}", file=sys.stderr)
run = f"/api/runs/{session['runId']}"

run_until(run, 600)
call(f"{run}/edits", {"type": "set", "path": "velocity.u", "value": "-y"})
run_until(run, 1200)

print("step,tilt")
for step in (0, 600, 1200):
    phi = np.load(io.BytesIO(fetch(f"{run}/fields/phi.npy?step={step}")))
    print(f"{step},{tilt(phi):.3f}")
