import { createHash } from 'node:crypto';
import { InputError } from '../../domain/errors.ts';
import { bytesOf } from '../../domain/formats/bytes.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { SolverState, StateArray } from '../models/solver.ts';

/*
 * "PDCK", u32 version, u32 header length (little-endian), a JSON header, the arrays in the
 * header's order, and the SHA-256 of all that precedes it. The state's numbers travel as the
 * first array, since JSON loses NaN and -0.
 */
const CHECKPOINT_VERSION = 1;
const MAGIC = 'PDCK';
const PREFIX_BYTES = 12;
const DIGEST_BYTES = 32;
const ARRAY_TYPES = { Float32Array, Float64Array, Uint32Array, Uint8Array };
type ArrayType = keyof typeof ARRAY_TYPES;

/** The state at `step`, before any edit with that step. */
export interface Checkpoint {
  step: number;
  spec: Spec;
  solverVersion: number;
  adapter: string;
  state: SolverState;
}

interface Header extends Omit<Checkpoint, 'state'> {
  numbers: string[];
  arrays: { name: string; type: ArrayType; bytes: number }[];
}

export class CorruptCheckpoint extends Error {
  override name = 'CorruptCheckpoint';
}

export function encodeCheckpoint({ state, ...facts }: Checkpoint): Uint8Array {
  const numbers = Float64Array.from(Object.values(state.numbers));
  const arrays = Object.entries(state.arrays).map(([name, array]) => ({
    name,
    type: array[Symbol.toStringTag],
    bytes: array.byteLength,
  }));
  const header: Header = { ...facts, numbers: Object.keys(state.numbers), arrays };
  const headerBytes = Buffer.from(JSON.stringify(header));
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.write(MAGIC);
  prefix.writeUInt32LE(CHECKPOINT_VERSION, 4);
  prefix.writeUInt32LE(headerBytes.length, 8);
  const parts = [prefix, headerBytes, ...[numbers, ...Object.values(state.arrays)].map(bytesOf)];
  return Buffer.concat([...parts, digestOf(parts)]);
}

export function decodeCheckpoint(file: Uint8Array): Checkpoint {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength);
  const content = bytes.subarray(0, -DIGEST_BYTES);
  if (
    content.length < PREFIX_BYTES ||
    content.toString('latin1', 0, 4) !== MAGIC ||
    !digestOf([content]).equals(bytes.subarray(-DIGEST_BYTES))
  ) {
    throw new CorruptCheckpoint('the checkpoint is cut short or fails its checksum');
  }
  const version = content.readUInt32LE(4);
  if (version > CHECKPOINT_VERSION) {
    throw new InputError(
      `the checkpoint has format version ${version}, but this release reads up to ${CHECKPOINT_VERSION}; upgrade Phasedeck`,
    );
  }
  let offset = PREFIX_BYTES + content.readUInt32LE(8);
  const header = JSON.parse(content.toString('utf8', PREFIX_BYTES, offset)) as Header;
  const take = (type: ArrayType, length: number): StateArray =>
    new ARRAY_TYPES[type](new Uint8Array(content.subarray(offset, (offset += length))).buffer);
  const { numbers: names, arrays, ...facts } = header;
  const numbers = take('Float64Array', names.length * 8);
  const state = {
    numbers: Object.fromEntries(names.map((name, index) => [name, numbers[index]])),
    arrays: Object.fromEntries(arrays.map((it) => [it.name, take(it.type, it.bytes)])),
  };
  return { ...facts, state };
}

function digestOf(parts: Uint8Array[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
}
