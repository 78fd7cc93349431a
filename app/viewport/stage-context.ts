import { createContext, use } from 'react';

/** A comment thread, as the picture and the timeline mark it. */
export interface Pin {
  id: string;
  step: number;
  point: number[] | null;
  label: string;
  resolved: boolean;
}

export interface StageProps {
  runId: string;
  canEdit: boolean;
  canComment: boolean;
  pins: Pin[];
  onOpenPin(id: string): void;
  /** A press with the comment tool. */
  onPickPoint(pick: { step: number; point: number[] }): void;
  onFork(step: number): void;
}

export const StageContext = createContext<StageProps | undefined>(undefined);

export const useStage = () => use(StageContext)!;
