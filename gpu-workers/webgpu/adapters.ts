import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../domain/errors.ts';
import { BACKENDS, openDevice, type AdapterInfo, type Backend } from './backends.ts';
import { Gpu } from './gpu.ts';

export type Probe = { backend: Backend } & ({ info: AdapterInfo } | { failure: string });

const PROBE_TIMEOUT_MS = 60_000;

const INSTALL_ADVICE =
  "Install a GPU's Vulkan driver, or Mesa's software adapter with: " +
  'sudo apt-get install libegl1 libgles2 libegl-mesa0 libgl1-mesa-dri';

/** Runs a backend's self-test in a child process, since a bad driver can crash. */
export function probeBackend(backend: Backend): Promise<Probe> {
  const extension = extname(fileURLToPath(import.meta.url));
  const child = fork(new URL(`./probe${extension}`, import.meta.url), [backend], {
    execArgv: extension === '.ts' ? ['--import', import.meta.resolve('tsx')] : [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    timeout: PROBE_TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
  return new Promise((resolve) => {
    child.once('message', (probe) => {
      resolve(probe as Probe);
      // Dawn can hang at exit.
      child.kill('SIGKILL');
    });
    child.once('close', (code, signal) =>
      resolve({ backend, failure: `the driver crashed or hung (${signal ?? `exit ${code}`})` }),
    );
  });
}

/** The backend named by PHASEDECK_ADAPTER, if any. It is used without a probe. */
export function requestedBackend(): Backend | undefined {
  const name = process.env.PHASEDECK_ADAPTER;
  const backend = BACKENDS.find((it) => it === name);
  if (name && !backend) {
    throw new InputError(`PHASEDECK_ADAPTER must be one of ${BACKENDS.join(', ')}, not "${name}"`);
  }
  return backend;
}

/** A software driver that answers as the system's GPU ranks below the known software adapters. */
export function bestOf(probes: Probe[]): Backend | undefined {
  const working = probes.filter((probe) => 'info' in probe);
  return (working.find(isPreferred) ?? working[0])?.backend;
}

function isPreferred(probe: Probe): boolean {
  return 'info' in probe && !(probe.backend === 'gpu' && probe.info.software);
}

let chosen: Promise<Backend> | undefined;

export function chooseBackend(): Promise<Backend> {
  return (chosen ??= findBackend());
}

async function findBackend(): Promise<Backend> {
  const requested = requestedBackend();
  if (requested) return requested;
  const probes: Probe[] = [];
  for (const backend of BACKENDS) {
    probes.push(await probeBackend(backend));
    if (probes.some(isPreferred)) break;
  }
  const best = bestOf(probes);
  if (!best) throw new Error(`No WebGPU adapter works on this machine. ${INSTALL_ADVICE}`);
  return best;
}

/** The adapter that runs would use, without loading its driver into this process. */
export async function probeAdapter(): Promise<AdapterInfo> {
  const probe = await probeBackend(await chooseBackend());
  if ('failure' in probe) throw new Error(`${probe.backend} does not work: ${probe.failure}`);
  return probe.info;
}

/** Opens a fresh device. Its owner disposes of it. */
export async function openGpu(backend?: Backend, runBytes?: number): Promise<Gpu> {
  const { device, info } = await openDevice(backend ?? (await chooseBackend()), runBytes);
  return new Gpu(device, info);
}
