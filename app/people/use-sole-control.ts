import { useEffect } from 'react';
import { useConnection } from '../live/connection.ts';

export function useSoleControl() {
  const soleControl = useConnection((it) => it.soleControl);
  const personId = useConnection((it) => it.you?.personId);
  useEffect(() => {
    if (!soleControl) return;
    const lapse = () => useConnection.setState({ soleControl: null });
    const timer = setTimeout(lapse, Date.parse(soleControl.until) - Date.now());
    return () => clearTimeout(timer);
  }, [soleControl]);
  return { soleControl, shutOut: soleControl !== null && soleControl.holderId !== personId };
}
