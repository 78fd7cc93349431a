import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../../domain/errors.ts';
import { readMeshFile } from '../../domain/formats/mesh-file.ts';
import { decodeText } from '../../domain/formats/text.ts';
import { LENGTH_UNIT_NAMES } from '../../domain/length-units.ts';
import { describeSpec, modelNamed, presetNamed, PRESETS } from '../../domain/models/registry.ts';
import { parseSpec } from '../../domain/spec/parse.ts';
import { withValue } from '../../domain/spec/paths.ts';
import type { Spec, StopRule } from '../../domain/spec/spec.ts';
import { filesIn } from '../../domain/spec/values.ts';
import { parseExportFlags, type ExportFlags } from './export-flags.ts';
import { InputFiles, readInputFile } from './input-files.ts';
import { UPLOADS_FOLDER, type Job } from './job.ts';

export interface RunFlags extends ExportFlags {
  out: string;
  set?: string[];
  initial?: string[];
  shape?: string;
  shapeUnit?: string;
  steps?: string;
  until?: string;
}

const MAX_SPEC_BYTES = 4 * 2 ** 20;

/** Turns the command line into a validated job. Nothing is written, and no adapter is opened. */
export async function prepareRun(source: string, flags: RunFlags): Promise<Job> {
  const files = new InputFiles();
  const overrides = (flags.set ?? []).map((text): [string, unknown] => {
    const [path, value] = splitAssignment('--set PATH=VALUE', text);
    return [path, parseValue(value)];
  });
  for (const text of flags.initial ?? []) {
    const [field, path] = splitAssignment('--initial FIELD=FILE', text);
    overrides.push([`initialFields.${field}`, (await files.add(path)).file]);
  }
  const stop = stopRule(flags);
  if (stop) overrides.push(['stop', stop]);

  let draft = await readSource(source);
  if (flags.shape) draft = await fitToShape(parseSpec(draft), flags.shape, flags.shapeUnit, files);
  else if (flags.shapeUnit) throw new InputError('--shape-unit needs --shape');
  const spec = parseSpec(
    overrides.reduce((next, [path, value]) => withValue(next, path, value), draft),
  );
  const { steps, time, tolerance, when = [] } = spec.stop;
  if ([steps, time, tolerance, when[0]].every((limit) => limit === undefined)) {
    throw new InputError(
      'stop: the spec has no stop rule; give it one, or pass --steps or --until',
    );
  }
  await addFilesBeside(source, spec, files);
  for (const { level, path, message } of describeSpec(spec).notices ?? []) {
    console.error(
      `${level === 'warning' ? 'warning' : 'note'}: ${path ? `${path}: ` : ''}${message}`,
    );
  }
  const exports = parseExportFlags(flags, describeSpec(spec));
  return { spec, files: files.contents, out: flags.out, exports };
}

async function readSource(source: string): Promise<unknown> {
  const isPreset = PRESETS.some(({ name }) => name === source);
  if (isPreset || !(existsSync(source) || /[./\\]/.test(source))) return presetNamed(source).spec;
  const text = decodeText(await readInputFile(source, MAX_SPEC_BYTES));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${source} is not valid JSON: ${messageOf(error)}`);
  }
}

function splitAssignment(usage: string, text: string): [string, string] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InputError(`expected ${usage}, but got "${text}"`);
  return [text.slice(0, equals).trim(), text.slice(equals + 1)];
}

/** JSON, or else a bare word or formula. */
function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
  }
}

function stopRule({ steps, until }: RunFlags): StopRule | undefined {
  if (steps !== undefined && until !== undefined) {
    throw new InputError('--steps and --until cannot be used together');
  }
  const text = steps ?? until;
  if (text === undefined) return undefined;
  const value = text.trim() === '' ? NaN : Number(text);
  if (steps !== undefined) {
    if (Number.isSafeInteger(value) && value >= 0) return { steps: value };
    throw new InputError(`--steps must be a whole number from 0 up, not "${text}"`);
  }
  if (Number.isFinite(value) && value >= 0) return { time: value };
  throw new InputError(`--until must be a time from 0 up, not "${text}"`);
}

async function fitToShape(
  spec: Spec,
  path: string,
  unitName: string | undefined,
  files: InputFiles,
): Promise<Spec> {
  const unit = LENGTH_UNIT_NAMES.find((name) => name === unitName);
  if (unitName !== undefined && !unit) {
    throw new InputError(
      `--shape-unit must be one of ${LENGTH_UNIT_NAMES.join(', ')}, not "${unitName}"`,
    );
  }
  const model = modelNamed(spec.model);
  if (!model.withShape) throw new InputError(`--shape: the ${model.id} model takes no mesh`);
  const { file, bytes } = await files.add(path);
  const { min, max, volume, area } = readMeshFile(bytes, file.name);
  return model.withShape(spec, { file, min, max, volume, area, unit });
}

/** A spec's files lie beside it: where `run` puts them, or under their own names. */
async function addFilesBeside(source: string, spec: Spec, files: InputFiles): Promise<void> {
  for (const { sha256, name } of filesIn(spec)) {
    for (const path of [
      join(dirname(source), UPLOADS_FOLDER, sha256),
      join(dirname(source), name),
    ]) {
      if (!files.contents[sha256] && existsSync(path)) await files.add(path);
    }
    if (!files.contents[sha256]) {
      throw new InputError(
        `the spec needs the file "${name}" with SHA-256 ${sha256}; put it beside the spec`,
      );
    }
  }
}
