import { Admin } from './admin.tsx';

export const metadata = { title: 'Admin' };

export default function Page() {
  return <Admin />;
}
