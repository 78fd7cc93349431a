import { describe, expect, test } from 'vitest';
import { InputError } from '../../domain/errors.ts';
import { decodeView, encodeView } from '../../domain/view/url.ts';
import { viewSchema } from '../../domain/view/view.ts';

const WHOLE_VIEW = {
  run: 'run-1',
  step: 120,
  exact: true,
  field: 'speed',
  colours: 'magma',
  range: [-1e-21, 2.5e21],
  hide: ['contour', 'cursors'],
  flow: 'streamlines',
  camera: { centre: [0.25, -3, 1e-7], zoom: 1.5 },
  scene: 'slice',
  orbit: { azimuth: -40, elevation: 15 },
  slice: { axis: 'y', position: 0.125 },
  clip: 'above',
  plane: true,
  plots: [['energy', 'mass'], ['power']],
  rescale: ['energy'],
  compare: 'run-2',
  difference: true,
  overlay: false,
};

describe('a view in a URL', () => {
  test('keeps every value', () => {
    expect(Object.keys(WHOLE_VIEW)).toEqual(Object.keys(viewSchema.shape));
    expect(decodeView(encodeView(WHOLE_VIEW))).toEqual(WHOLE_VIEW);
    expect(decodeView(encodeView({ step: 0, plots: [] }))).toEqual({ step: 0, plots: [] });
  });

  test('is empty by default', () => {
    expect(encodeView({ step: undefined })).toBe('');
    expect(decodeView('')).toEqual({});
  });

  test('opens a link of version 1', () => {
    expect(decodeView('?v=1&step=7&camera=1,2,3,0.5&slice=x,0.25&plots=a,b~c&tab=history')).toEqual(
      {
        step: 7,
        camera: { centre: [1, 2, 3], zoom: 0.5 },
        slice: { axis: 'x', position: 0.25 },
        plots: [['a', 'b'], ['c']],
      },
    );
  });

  test('refuses a newer version, and says what to do', () => {
    expect(() => decodeView('v=2&step=7')).toThrow(InputError);
    expect(() => decodeView('v=2&step=7')).toThrow(/version 2.*upgrade/);
  });

  test.each([
    'step=-1',
    'step=',
    'range=2,1',
    'range=0,Infinity',
    'camera=1,2',
    'slice=w,0.5',
    'colours=jet',
    'run=<b>',
  ])('drops the damaged value %s and keeps the rest', (damaged) =>
    expect(decodeView(`v=1&field=phi&${damaged}`)).toEqual({ field: 'phi' }),
  );
});
