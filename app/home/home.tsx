'use client';

import { PresetGallery } from './preset-gallery.tsx';
import { SessionList } from './session-list.tsx';

export function Home() {
  return (
    <div className="flex flex-col gap-12">
      <SessionList />
      <PresetGallery />
    </div>
  );
}
