import { useEffect, useState } from 'react';

/** True once `condition` has held for a while, so that a passing state does not flash by. */
export function useSettled(condition: boolean, milliseconds: number): boolean {
  const [settled, setSettled] = useState(false);
  useEffect(() => {
    if (!condition) return;
    const timer = setTimeout(() => setSettled(true), milliseconds);
    return () => {
      clearTimeout(timer);
      setSettled(false);
    };
  }, [condition, milliseconds]);
  return condition && settled;
}
