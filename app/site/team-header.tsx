import { LogOut, UserRound } from 'lucide-react';
import Link from 'next/link';
import { usePathname, useRouter } from 'next/navigation';
import { useState } from 'react';
import type { Member } from '../../domain/api/accounts.ts';
import { api } from '../api.ts';
import { ThemeChoice } from '../theme/theme-choice.tsx';
import { ActionDialog } from '../ui/action-form.tsx';
import { Avatar } from '../ui/avatar.tsx';
import { Menu, MenuItem, MenuLabel, MenuSeparator } from '../ui/menu.tsx';
import { toastError } from '../ui/toast.tsx';
import { Logo } from './logo.tsx';

const PAGES = [
  { href: '/', title: 'Sessions' },
  { href: '/members', title: 'Members' },
  { href: '/admin', title: 'Admin', ownersOnly: true },
];

/** A full load leaves nothing of the account in memory. */
const signOut = () => api.signOut().then(() => location.assign('/'));

export function TeamHeader({ member }: { member: Member }) {
  const pathname = usePathname();
  const pages = PAGES.filter((page) => !page.ownersOnly || member.role === 'owner');
  return (
    <header className="border-b bg-surface">
      <div className="mx-auto flex max-w-7xl flex-wrap items-center gap-x-6 px-4 sm:px-6">
        <div className="flex h-13 items-center">
          <Logo />
        </div>
        <nav
          aria-label="Main"
          className="-mb-px flex gap-5 self-stretch max-sm:order-last max-sm:h-9 max-sm:w-full"
        >
          {pages.map(({ href, title }) => (
            <Link
              key={href}
              href={href}
              aria-current={pathname === href ? 'page' : undefined}
              className="flex items-center border-b-2 border-transparent font-medium text-muted hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
            >
              {title}
            </Link>
          ))}
        </nav>
        <AccountMenu member={member} />
      </div>
    </header>
  );
}

function AccountMenu({ member }: { member: Member }) {
  const router = useRouter();
  const [warning, setWarning] = useState(false);
  const trigger = (
    <button type="button" aria-label="Your account" className="ml-auto flex rounded-full">
      <Avatar name={member.name} />
    </button>
  );
  return (
    <>
      <Menu trigger={trigger}>
        <MenuLabel>{member.name}</MenuLabel>
        <MenuItem icon={UserRound} onSelect={() => router.push('/account')}>
          Account and API tokens
        </MenuItem>
        <MenuItem
          icon={LogOut}
          onSelect={() => (member.email ? signOut().catch(toastError) : setWarning(true))}
        >
          Sign out
        </MenuItem>
        <MenuSeparator />
        <ThemeChoice />
      </Menu>
      {warning && (
        <ActionDialog
          title="Sign out without a password?"
          description="You have no email and password yet. To get back in, you would have to run phasedeck recover on the server. You can set them under Account."
          submit="Sign out"
          danger
          action={signOut}
          onClose={() => setWarning(false)}
        />
      )}
    </>
  );
}
