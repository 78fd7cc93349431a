import Link from 'next/link';

export function LogoMark() {
  return <img src="/icon.svg" alt="" loading="lazy" className="size-6 shrink-0" />;
}

export function Logo() {
  return (
    <Link
      href="/"
      className="flex items-center gap-2 rounded-md text-base font-semibold tracking-tight"
    >
      <LogoMark />
      Phasedeck
    </Link>
  );
}
