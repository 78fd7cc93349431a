import { existsSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { create } from 'webgpu';
import { withThreadsFor } from './llvmpipe-threads.ts';

/** In order of preference. */
export const BACKENDS = ['gpu', 'llvmpipe', 'swiftshader'] as const;
export type Backend = (typeof BACKENDS)[number];

export interface AdapterInfo {
  backend: Backend;
  name: string;
  software: boolean;
  /** The largest buffer that a kernel can bind. */
  maxBufferBytes: number;
}

// llvmpipe denies being a fallback adapter, so software is told by name.
const SOFTWARE_NAMES = /llvmpipe|lavapipe|softpipe|swiftshader|basic render|warp/i;
const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';
const RAISED_LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxTextureDimension2D',
  'maxStorageTexturesPerShaderStage',
] as const;

// Dawn frees an instance, under its devices, once nothing refers to it.
const instances = new Map<Backend, GPU>();

/** `runBytes` is the device memory of the run that it is for, if that is known. */
export async function openDevice(
  backend: Backend,
  runBytes = 0,
): Promise<{ device: GPUDevice; info: AdapterInfo }> {
  const adapter = await (backend === 'llvmpipe'
    ? withThreadsFor(runBytes, () =>
        instanceOf(backend).requestAdapter({ featureLevel: 'compatibility' }),
      )
    : instanceOf(backend).requestAdapter({ powerPreference: 'high-performance' }));
  if (!adapter) throw new Error('no adapter was found');
  const { limits } = adapter;
  const name = readableName(adapter.info.device) || backend;
  const device = await adapter.requestDevice({
    requiredLimits: Object.fromEntries(RAISED_LIMITS.map((limit) => [limit, limits[limit]])),
  });
  const software = SOFTWARE_NAMES.test(`${name} ${adapter.info.description}`);
  const maxBufferBytes = Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize);
  return { device, info: { backend, name, software, maxBufferBytes } };
}

/** Dawn reports names as slugs, such as llvmpipe-llvm-15-0-6-256-bits-. */
function readableName(slug: string): string {
  return slug
    .replace(/^llvmpipe-llvm-(\d+)-(\d+)-(\d+)-(\d+)-bits/, 'llvmpipe (LLVM $1.$2.$3, $4 bits)')
    .replace(/^swiftshader-device-(\w+)/, 'SwiftShader ($1)')
    .replaceAll('-', ' ')
    .trim();
}

function instanceOf(backend: Backend): GPU {
  let instance = instances.get(backend);
  if (!instance) instances.set(backend, (instance = createInstance(backend)));
  return instance;
}

function createInstance(backend: Backend): GPU {
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
  switch (backend) {
    case 'gpu':
      return create([]);
    case 'llvmpipe':
      process.env.EGL_PLATFORM = 'surfaceless';
      // llvmpipe checks every buffer access itself, and Dawn's second check costs a third of a step.
      return create(['backend=opengles', 'enable-dawn-features=disable_robustness']);
    case 'swiftshader':
      process.env.VK_ICD_FILENAMES = findSwiftShader();
      return create(['backend=vulkan']);
  }
}

/** SwiftShader's Vulkan driver ships beside Chromium. */
function findSwiftShader(): string {
  const browsers = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((it) => join(folder, it)),
    );
  const folders = [process.env.PHASEDECK_CHROMIUM ?? '', ...browsers]
    .filter((path) => existsSync(path))
    .map((path) => dirname(realpathSync(path)));
  const manifest = [...folders, '/usr/lib/chromium', '/usr/lib64/chromium-browser']
    .map((folder) => join(folder, SWIFTSHADER_MANIFEST))
    .find((path) => existsSync(path));
  if (!manifest) throw new Error(`${SWIFTSHADER_MANIFEST} was not found beside Chromium`);
  return manifest;
}
