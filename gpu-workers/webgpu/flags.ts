// WebGPU's flag objects are browser globals; Node has them only as the addon's exports.
import { globals } from 'webgpu';

export const {
  GPUBufferUsage: BufferUsage,
  GPUMapMode: MapMode,
  GPUShaderStage: ShaderStage,
  GPUTextureUsage: TextureUsage,
} = globals as typeof globalThis;
