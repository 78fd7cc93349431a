import { Account } from './account.tsx';

export const metadata = { title: 'Account' };

export default function Page() {
  return <Account />;
}
