// Programs that share no code with ours, to read the files that we write.
import { execFileSync, spawnSync } from 'node:child_process';
import { findPython } from '../bench/python.ts';

export const hasAdmesh = () => spawnSync('admesh', ['--version']).status === 0;
export const findVtk = () => findPython(['numpy', 'vtkmodules.vtkIOXML']);

/** `repairs` counts all that admesh would change to make the mesh printable. */
export function readWithAdmesh(path: string) {
  const report = execFileSync('admesh', [path], { encoding: 'utf8' });
  const figure = (label: string) => Number(new RegExp(`${label} *: *(\\S+)`).exec(report)?.[1]);
  const faults = [
    'Total disconnected facets',
    'Degenerate facets',
    'Edges fixed',
    'Facets removed',
    'Facets added',
    'Facets reversed',
    'Backwards edges',
    'Normals fixed',
  ];
  return {
    facets: figure('Number of facets'),
    parts: figure('Number of parts'),
    volume: figure('Volume'),
    repairs: faults.reduce((sum, label) => sum + figure(label), 0),
  };
}

const VTK_SCRIPT = `
import json, sys
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

reader = vtkXMLImageDataReader()
reader.SetFileName(sys.argv[1])
reader.Update()
image = reader.GetOutput()
cells = vtk_to_numpy(image.GetCellData().GetArray(sys.argv[2]))
array = np.load(sys.argv[3])
difference = float(np.abs(cells - array.ravel()).max())
print(json.dumps({"bounds": image.GetBounds(), "shape": array.shape, "difference": difference}))
`;

/** Reads one field from a VTI file with VTK and from an NPY file with NumPy. */
export function readWithVtk(python: string, vtiPath: string, field: string, npyPath: string) {
  const printed = execFileSync(python, ['-c', VTK_SCRIPT, vtiPath, field, npyPath], {
    encoding: 'utf8',
  });
  return JSON.parse(printed) as { bounds: number[]; shape: number[]; difference: number };
}
