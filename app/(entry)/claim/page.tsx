import { ClaimForm } from '../../accounts/entry-forms.tsx';

export const metadata = { title: 'Welcome' };

export default function Page() {
  return <ClaimForm />;
}
