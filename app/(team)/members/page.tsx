import { Members } from './members.tsx';

export const metadata = { title: 'Members' };

export default function Page() {
  return <Members />;
}
