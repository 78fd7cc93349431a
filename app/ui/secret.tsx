import { Check, Copy } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { Button } from './button.tsx';
import { Input } from './input.tsx';

interface SecretProps {
  label: string;
  value: string;
  children: ReactNode;
}

/** A link or a token that is shown only once. */
export function Secret({ label, value, children }: SecretProps) {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<string>();

  async function copy() {
    input.current!.select();
    try {
      await navigator.clipboard.writeText(value);
    } catch {
      // Pages on plain HTTP have no clipboard API.
      if (!document.execCommand('copy')) return;
    }
    setCopied(value);
  }

  return (
    <div className="mt-3 rounded-md bg-accent-soft p-3">
      <div className="flex gap-2">
        <Input
          ref={input}
          readOnly
          aria-label={label}
          value={value}
          className="flex-1 font-mono text-xs"
          onFocus={(event) => event.target.select()}
        />
        <Button icon={copied === value ? Check : Copy} onClick={copy}>
          {copied === value ? 'Copied' : 'Copy'}
        </Button>
      </div>
      <p role="status" className="mt-2 text-xs text-accent">
        {children}
      </p>
    </div>
  );
}
