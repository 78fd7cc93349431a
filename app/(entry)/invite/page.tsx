import { InviteForm } from '../../accounts/entry-forms.tsx';

export const metadata = { title: 'Join the team' };

export default function Page() {
  return <InviteForm />;
}
