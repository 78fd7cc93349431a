import type { Actor } from '../../domain/api/roles.ts';
import type { Shape } from '../../domain/api/sessions.ts';
import { InputError } from '../../domain/errors.ts';
import { modelNamed } from '../../domain/models/registry.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { offload } from '../offload/offload.ts';
import type { Services } from '../services.ts';
import { requireReachable, uploadKey } from './uploads.ts';

export async function fitToShape(
  services: Services,
  spec: Spec,
  { file, unit }: Shape,
  actor: Actor,
): Promise<Spec> {
  const model = modelNamed(spec.model);
  if (!model.withShape) {
    throw new InputError([{ path: 'shape', message: `${model.id} takes no mesh` }]);
  }
  await requireReachable(services.db, file, actor);
  const path = services.blobs.path(uploadKey(file.sha256));
  const { bounds } = await offload('inspectUpload', file.name, { path, name: file.name });
  if (!bounds) throw new InputError([{ path: 'shape', message: 'must be an STL or OBJ mesh' }]);
  return model.withShape(spec, { file, ...bounds, unit });
}
