import { LinkLanding } from './link-landing.tsx';

export const metadata = { title: 'Shared session' };

export default function Page() {
  return <LinkLanding />;
}
