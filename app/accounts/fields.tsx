import {
  MAX_NAME_LENGTH,
  MAX_PASSWORD_LENGTH,
  MIN_PASSWORD_LENGTH,
} from '../../domain/api/limits.ts';
import { Field, Input } from '../ui/input.tsx';

interface Props {
  defaultValue?: string;
  autoFocus?: boolean;
  className?: string;
}

export function NameField({ className, ...props }: Props) {
  return (
    <Field label="Your name" className={className}>
      <Input name="name" required maxLength={MAX_NAME_LENGTH} autoComplete="name" {...props} />
    </Field>
  );
}

export function EmailField(props: Props) {
  return (
    <Field label="Email">
      <Input name="email" type="email" required autoComplete="username" {...props} />
    </Field>
  );
}

export function NewPasswordField({ label = 'Password' }: { label?: string }) {
  return (
    <Field label={label} hint={`At least ${MIN_PASSWORD_LENGTH} characters.`}>
      <Input
        name="password"
        type="password"
        required
        minLength={MIN_PASSWORD_LENGTH}
        maxLength={MAX_PASSWORD_LENGTH}
        autoComplete="new-password"
      />
    </Field>
  );
}

export function CurrentPasswordField({ label }: { label: string }) {
  return (
    <Field label={label}>
      <Input name="currentPassword" type="password" required autoComplete="current-password" />
    </Field>
  );
}
