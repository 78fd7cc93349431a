import { InputError } from '../errors.ts';
import {
  closeHoles,
  flipTriangle,
  orientShells,
  unmatchedHalfEdges,
} from '../geometry/mesh-repair.ts';
import { meshBounds, meshMeasures, type TriangleMesh } from '../geometry/triangle-mesh.ts';
import { weld } from '../geometry/weld.ts';
import type { Vec3 } from '../spec/grid.ts';
import { inFile, recognisedKind, wrongKind } from './bytes.ts';
import { requireWithinLimit } from './limits.ts';
import { readObj } from './obj.ts';
import { hasBinaryStlSize, readBinaryStl, readTextStl } from './stl.ts';
import { decodeText } from './text.ts';

/** A shape in its file's own coordinates. */
interface MeshFile {
  /** Welded, turned outwards, and with any holes closed. */
  mesh: TriangleMesh;
  /** As the file has them. */
  triangleCount: number;
  openEdges: number;
  min: Vec3;
  max: Vec3;
  volume: number;
  area: number;
  warnings: string[];
}

const WELD_TOLERANCE = 1e-6;
const SNIFFED_BYTES = 4096;

/** Reads an STL or OBJ file, told apart by content, or throws an `InputError` with the cause. */
export function readMeshFile(bytes: Uint8Array, fileName: string): MeshFile {
  requireWithinLimit(fileName, bytes.length);
  return inFile(fileName, () => toSolid(readTriangles(bytes)));
}

function readTriangles(bytes: Uint8Array): TriangleMesh {
  if (hasBinaryStlSize(bytes)) return readBinaryStl(bytes);
  const unknown = () => wrongKind(bytes, 'an STL or OBJ mesh');
  if (recognisedKind(bytes)) throw unknown();
  // Some programs pad a text file with zeros, so only its start tells.
  const start = decodeText(bytes.subarray(0, SNIFFED_BYTES));
  if (start.includes('\0') && !/endfacet/i.test(start)) return readBinaryStl(bytes);
  const text = decodeText(bytes).replaceAll('\0', ' ');
  if (/^[ \t]*v[ \t]/im.test(text)) return readObj(text);
  if (/^[ \t]*(solid|facet)/im.test(start)) return readTextStl(text);
  throw unknown();
}

function toSolid(triangles: TriangleMesh): MeshFile {
  if (triangles.indices.length === 0) throw new InputError('the mesh has no faces');
  const warnings = [];
  let mesh = weld(triangles);
  let rim = unmatchedHalfEdges(mesh);
  if (rim.length > 0) {
    mesh = weld(mesh, WELD_TOLERANCE);
    const turned = orientShells(mesh);
    if (turned > 0) warnings.push(`${turned} triangles faced the wrong way and were turned over`);
    rim = unmatchedHalfEdges(mesh);
  }
  if (rim.length > 0) {
    warnings.push(
      `the mesh is not closed: it has ${rim.length} open edges, and its holes were capped`,
    );
    mesh = closeHoles(mesh, rim);
  }
  const { area, volume } = meshMeasures(mesh);
  if (!(Math.abs(volume) > 1e-7 * area ** 1.5)) throw new InputError('the mesh encloses no volume');
  if (volume < 0) for (let it = 0; it < mesh.indices.length / 3; it++) flipTriangle(mesh, it);
  return {
    mesh,
    triangleCount: triangles.indices.length / 3,
    openEdges: rim.length,
    ...meshBounds(mesh),
    volume: Math.abs(volume),
    area,
    warnings,
  };
}
