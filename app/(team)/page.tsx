import { Home } from '../home/home.tsx';

export const metadata = { title: 'Sessions' };

export default function Page() {
  return <Home />;
}
