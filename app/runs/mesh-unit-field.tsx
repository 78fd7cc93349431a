import type { ShapeUpload } from '../../domain/models/definition.ts';
import { Field } from '../ui/input.tsx';
import { Select, type Option } from '../ui/select.tsx';

export const MESH_EXTENSIONS = ['.stl', '.obj'];

const UNITS: Option<NonNullable<ShapeUpload['unit']> | ''>[] = [
  { value: '', label: 'Not known' },
  { value: 'um', label: 'Micrometres' },
  { value: 'mm', label: 'Millimetres' },
  { value: 'cm', label: 'Centimetres' },
  { value: 'm', label: 'Metres' },
  { value: 'in', label: 'Inches' },
];

/** Its value is named `unit`, for `meshUnit`. */
export function MeshUnitField() {
  return (
    <Field label="Unit of the file" hint="STL and OBJ files do not state one.">
      <Select name="unit" options={UNITS} />
    </Field>
  );
}

export function meshUnit(chosen: string): ShapeUpload['unit'] {
  return UNITS.find(({ value }) => value === chosen)?.value || undefined;
}
