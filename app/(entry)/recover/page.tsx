import { RecoverForm } from '../../accounts/entry-forms.tsx';

export const metadata = { title: 'Recover your account' };

export default function Page() {
  return <RecoverForm />;
}
