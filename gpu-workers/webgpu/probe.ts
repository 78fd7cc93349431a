// The child process of `probeBackend`.
import { messageOf } from '../../domain/errors.ts';
import type { Probe } from './adapters.ts';
import { openDevice, type Backend } from './backends.ts';
import { Gpu } from './gpu.ts';

const SELF_TEST = /* wgsl */ `
var<storage, read_write> squares: array<f32>;
fn main(index: u32) { squares[index] = f32(index * index); }`;

async function probe(backend: Backend): Promise<Probe> {
  try {
    const { device, info } = await openDevice(backend);
    const gpu = new Gpu(device, info);
    const squares = gpu.buffer(300);
    gpu.kernel({ source: [SELF_TEST] }).bind({ squares }, 300)();
    const values = await gpu.read(squares);
    const passed = values.every((value, index) => value === index * index);
    return passed ? { backend, info } : { backend, failure: 'it failed the self-test' };
  } catch (error) {
    return { backend, failure: messageOf(error) };
  }
}

process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.send?.(await probe(process.argv[2] as Backend));
