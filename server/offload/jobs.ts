const MINUTE = 60_000;

/** What may be offloaded. A job's module is loaded only by the process that does it. */
export const JOBS = {
  inspectUpload: {
    milliseconds: 2 * MINUTE,
    load: async () => (await import('../uploads/read-upload.ts')).inspectUpload,
  },
  sampleFieldFile: {
    milliseconds: 2 * MINUTE,
    load: async () => (await import('../uploads/read-upload.ts')).sampleFieldFile,
  },
  packBundle: {
    milliseconds: 2 * MINUTE,
    load: async () => (await import('../bundles/packing.ts')).packBundle,
  },
  unpackBundle: {
    milliseconds: 10 * MINUTE,
    load: async () => (await import('../bundles/packing.ts')).unpackBundle,
  },
};

export type JobName = keyof typeof JOBS;

type Job<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]['load']>>;
export type JobInput<Name extends JobName> = Parameters<Job<Name>>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<Job<Name>>>;
