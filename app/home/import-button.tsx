import { useMutation } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import { useState } from 'react';
import { MAX_BUNDLE_BYTES, MAX_JSON_BYTES, MAX_TITLE_LENGTH } from '../../domain/api/limits.ts';
import { InputError, messageOf } from '../../domain/errors.ts';
import { requireWithinLimit } from '../../domain/formats/limits.ts';
import { decodeText } from '../../domain/formats/text.ts';
import { MODELS } from '../../domain/models/registry.ts';
import { parseSpec } from '../../domain/spec/parse.ts';
import { api } from '../api.ts';
import { MESH_EXTENSIONS, meshUnit, MeshUnitField } from '../runs/mesh-unit-field.tsx';
import { ActionDialog } from '../ui/action-form.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { FileButton } from '../ui/file-button.tsx';
import { sentence } from '../ui/format.ts';
import { Field } from '../ui/input.tsx';
import { Select } from '../ui/select.tsx';
import { ErrorNote } from '../ui/status.tsx';
import { toast } from '../ui/toast.tsx';
import { useOpenSession } from './use-open-session.ts';

const MESH_PRESETS = MODELS.filter((model) => model.withShape).flatMap((model) => model.presets);

const extensionOf = (file: File) => file.name.slice(file.name.lastIndexOf('.')).toLowerCase();
const titleOf = (file: File) => file.name.replace(/(?<=.)\.\w+$/, '').slice(0, MAX_TITLE_LENGTH);

async function readJson(file: File): Promise<unknown> {
  requireWithinLimit(file.name, file.size, MAX_JSON_BYTES);
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`the file is not valid JSON: ${messageOf(error)}`);
  }
}

async function importFile(file: File): Promise<{ id: string }> {
  if (extensionOf(file) === '.zip') {
    requireWithinLimit(file.name, file.size, MAX_BUNDLE_BYTES);
    return api.importBundle({ file });
  }
  return api.createSession({ spec: { ...parseSpec(await readJson(file)) }, title: titleOf(file) });
}

export function ImportButton() {
  const open = useOpenSession();
  const [mesh, setMesh] = useState<File>();
  const importing = useMutation({ mutationFn: importFile, onSuccess: open });
  return (
    <>
      <FileButton
        icon={Upload}
        title="A spec (JSON), a bundle (ZIP) or a mesh (STL, OBJ)"
        accept={['.json', '.zip', ...MESH_EXTENSIONS]}
        busy={importing.isPending}
        onFile={(file) =>
          MESH_EXTENSIONS.includes(extensionOf(file)) ? setMesh(file) : importing.mutate(file)
        }
      >
        Import
      </FileButton>
      {importing.error && (
        <Dialog
          title="The file was not imported"
          description={importing.variables?.name}
          onClose={importing.reset}
        >
          <ErrorNote error={importing.error} />
        </Dialog>
      )}
      {mesh && <MeshDialog mesh={mesh} onClose={() => setMesh(undefined)} />}
    </>
  );
}

function MeshDialog({ mesh, onClose }: { mesh: File; onClose(): void }) {
  const open = useOpenSession();

  async function start({ preset, unit }: Record<string, string>) {
    requireWithinLimit(mesh.name, mesh.size);
    const { file, warnings } = await api.upload({ name: mesh.name, file: mesh });
    open(
      await api.createSession({
        preset,
        shape: { file, unit: meshUnit(unit) },
        title: titleOf(mesh),
      }),
    );
    for (const warning of warnings) toast(sentence(warning));
  }

  return (
    <ActionDialog
      title={`Start from ${mesh.name}`}
      description="The preset's grid is fitted around your shape."
      submit="Make a session"
      action={start}
      onClose={onClose}
    >
      <Field label="Preset">
        <Select
          name="preset"
          options={MESH_PRESETS.map((it) => ({ value: it.name, label: it.title }))}
        />
      </Field>
      <MeshUnitField />
    </ActionDialog>
  );
}
