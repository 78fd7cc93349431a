import { SignInForm } from '../../accounts/entry-forms.tsx';

export const metadata = { title: 'Sign in' };

export default function Page() {
  return <SignInForm />;
}
