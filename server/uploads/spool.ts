import type { BlobStore } from '../storage/blobs.ts';

/** Takes a body by way of the disk, so that one which passes its limit never reaches memory. */
export async function spool(blobs: BlobStore, body: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const key = await blobs.stage(body);
  return blobs.read(key).finally(() => blobs.remove(key));
}
