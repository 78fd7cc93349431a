import Link from 'next/link';
import { CardPage } from './site/card-page.tsx';
import { buttonClass } from './ui/button.tsx';

export const metadata = { title: 'Not found' };

export default function NotFound() {
  return (
    <CardPage title="There is no such page" description="The address may be mistyped or cut short.">
      <Link href="/" className={buttonClass()}>
        Go to your sessions
      </Link>
    </CardPage>
  );
}
