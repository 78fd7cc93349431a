import { Box } from 'lucide-react';
import { useState } from 'react';
import { modelNamed } from '../../domain/models/registry.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { useForm } from '../form/context.ts';
import { MESH_EXTENSIONS, meshUnit, MeshUnitField } from '../runs/mesh-unit-field.tsx';
import { ActionDialog } from '../ui/action-form.tsx';
import { FileButton } from '../ui/file-button.tsx';

/** For a model that can fit its spec around an uploaded mesh. */
export function ShapeButton({ onFitted }: { onFitted(spec: Spec): void }) {
  const { spec, upload } = useForm();
  const [mesh, setMesh] = useState<File>();
  const model = modelNamed(spec.model);
  if (!model.withShape) return null;

  async function fit(chosen: File, unit: string) {
    const file = await upload(chosen);
    const { readMeshFile } = await import('../../domain/formats/mesh-file.ts');
    const { min, max, volume, area } = readMeshFile(
      new Uint8Array(await chosen.arrayBuffer()),
      chosen.name,
    );
    onFitted(model.withShape!(spec, { file, min, max, volume, area, unit: meshUnit(unit) }));
  }

  return (
    <>
      <FileButton icon={Box} accept={MESH_EXTENSIONS} onFile={setMesh}>
        Use your own shape (STL, OBJ)
      </FileButton>
      {mesh && (
        <ActionDialog
          title={`Use ${mesh.name}`}
          description="The grid is fitted around the shape, for a new run that you can adjust before it starts."
          submit="Fit to the shape"
          action={({ unit }) => fit(mesh, unit)}
          onClose={() => setMesh(undefined)}
        >
          <MeshUnitField />
        </ActionDialog>
      )}
    </>
  );
}
