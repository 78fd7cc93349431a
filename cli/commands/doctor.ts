import type { Command } from 'commander';
import type { Probe } from '../../gpu-workers/webgpu/adapters.ts';

const TITLES = { gpu: 'GPU', llvmpipe: 'Mesa llvmpipe', swiftshader: 'SwiftShader' };

export function register(program: Command): void {
  program
    .command('doctor')
    .description('show the WebGPU adapters found, the one chosen, and how to get a better one')
    .action(doctor);
}

async function doctor(): Promise<void> {
  const { BACKENDS } = await import('../../gpu-workers/webgpu/backends.ts');
  const { bestOf, probeBackend, requestedBackend } =
    await import('../../gpu-workers/webgpu/adapters.ts');
  const requested = requestedBackend();
  const probes = await Promise.all(BACKENDS.map(probeBackend));
  console.log(
    `Node ${process.version} on ${process.platform} ${process.arch}\n\nAdapters, best first:`,
  );
  for (const probe of probes)
    console.log(`  ${TITLES[probe.backend].padEnd(14)} ${finding(probe)}`);

  const backend = requested ?? bestOf(probes);
  const chosen = probes.find((probe) => probe.backend === backend);
  const info = chosen && 'info' in chosen ? chosen.info : undefined;
  console.log(`\nChosen: ${info?.name ?? 'none'}${requested ? ' (by PHASEDECK_ADAPTER)' : ''}`);
  if (!info || info.software) {
    console.log(
      '\nA GPU is much faster than a software adapter. On Linux, install libvulkan1 and the\n' +
        "card's Vulkan driver (mesa-vulkan-drivers for AMD and Intel), or add a GPU machine with\n" +
        '`phasedeck worker --server URL`.',
    );
  }
  if (process.platform === 'linux' && (!info || info.software) && info?.backend !== 'llvmpipe') {
    console.log('\nWithout a GPU, llvmpipe is the fastest adapter:');
    console.log('  sudo apt-get install libegl1 libgles2 libegl-mesa0 libgl1-mesa-dri');
  }
  if (!info) process.exitCode = 1;
}

function finding(probe: Probe): string {
  if ('failure' in probe) return `not available: ${probe.failure}`;
  const { name, software, maxBufferBytes } = probe.info;
  const kind = software ? 'software' : 'hardware';
  return `${name} (${kind}, buffers up to ${Math.floor(maxBufferBytes / 2 ** 20)} MiB)`;
}
