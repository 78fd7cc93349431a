import Link from 'next/link';
import { CardPage } from './site/card-page.tsx';

export const metadata = { title: 'Not found' };

export default function NotFound() {
  return (
    <CardPage title="There is no such page" description="The address may be mistyped or cut short.">
      <Link href="/" className="link">
        Go to your sessions
      </Link>
    </CardPage>
  );
}
