import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { frameKey, frameRequestSchema } from '../../domain/frames/frame.ts';
import { fromPixel, moveCamera, project, toPixel } from '../../domain/view/projection.ts';
import { planeRequest, volumeRequest } from '../../domain/view/requests.ts';
import { AREA, displayOf } from './fixtures.ts';

const requestFor = (display, camera?, pace = 'moving', area = AREA) =>
  planeRequest(display, project(display, area, camera), pace);

describe('the camera', () => {
  const display = displayOf([512, 256], {}, [2, 1]);

  test('fits the domain, with y upwards', () => {
    const projection = project(display, AREA);
    expect(projection.frame).toEqual({ x: 50, y: 70, width: 600, height: 300 });
    expect(toPixel(projection, [0, 1])).toEqual([50, 70]);
  });

  test('zooms about the pointer', () => {
    const anchor = [200, 180];
    const camera = moveCamera(display, AREA, undefined, { anchor, shift: [0, 0], zoomBy: 2 });
    const held = fromPixel(project(display, AREA), anchor);
    expect(toPixel(project(display, AREA, camera), held)).toEqual(
      anchor.map((it) => expect.closeTo(it)),
    );
  });

  test('stops at the edge of the domain', () => {
    const move = { anchor: [300, 200], shift: [1e5, -1e5], zoomBy: 0 };
    const camera = moveCamera(display, AREA, { centre: [1, 0.5, 0], zoom: 2 }, move);
    expect(project(display, AREA, camera).visible).toMatchObject({
      left: expect.closeTo(0),
      bottom: expect.closeTo(0),
    });
  });
});

describe('frame requests', () => {
  const display = displayOf([4096, 4096], { hide: ['velocity'] });

  test('refine with zoom, over a backdrop', () => {
    expect(requestFor(display)).toMatchObject([
      { from: [0, 0, 0], to: [4096, 4096, 1], stride: 8, bits: 8 },
    ]);
    expect(requestFor(display, { centre: [0.5, 0.5, 0], zoom: 4 }, 'still')).toMatchObject([
      { from: [1856, 1920, 0], to: [2240, 2176, 1], stride: 1, bits: 16 },
      { from: [0, 0, 0], to: [4096, 4096, 1], stride: 32 },
    ]);
  });

  test('are equal for similar screens and nearby cameras', () => {
    const key = (...args) => frameKey(requestFor(display, ...args));
    expect(key(undefined, 'moving', { ...AREA, height: 460 })).toBe(key());
    expect(key({ centre: [0.51, 0.51, 0], zoom: 2 })).toBe(
      key({ centre: [0.512, 0.509, 0], zoom: 2.02 }),
    );
  });

  test('are valid and cover what is in sight, for any grid, view and screen', () => {
    const fraction = fc.double({ min: 0, max: 1, noNaN: true });
    const side = fc.integer({ min: 1, max: 4000 });
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 1, max: 8192 }), { minLength: 1, maxLength: 3 }),
        fc.record({
          field: fc.constantFrom('phi', 'p', 'u'),
          scene: fc.constant('slice'),
          slice: fc.record({ axis: fc.constantFrom('x', 'y', 'z'), position: fraction }),
        }),
        fc.record({
          centre: fc.tuple(fraction, fraction, fraction),
          zoom: fc.integer({ min: 0, max: 12 }),
        }),
        fc.record({ x: fc.constant(0), y: fc.constant(0), width: side, height: side }),
        fc.constantFrom('moving', 'still'),
        (cells, view, camera, area, pace) => {
          const shown = displayOf(cells, view);
          const { grid, plane } = shown;
          const request = requestFor(shown, camera, pace, area);
          frameRequestSchema.parse(request);
          if (cells.length === 3) frameRequestSchema.parse(volumeRequest(shown, pace));
          for (const { from, to } of request) {
            expect(to.every((end, axis) => from[axis] < end && end <= grid.cells[axis])).toBe(true);
          }
          const { left, right } = project(shown, area, camera).visible;
          const spacing = grid.spacing[plane.across];
          expect(request[0].from[plane.across] * spacing).toBeLessThanOrEqual(left + 1e-9);
          expect(request[0].to[plane.across] * spacing).toBeGreaterThanOrEqual(right - 1e-9);
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  test('refine a volume once it is still', () => {
    const volume = displayOf([256, 256, 256], { field: 'region' });
    expect(volumeRequest(volume, 'moving')).toMatchObject([
      { field: 'phi', stride: 4 },
      { field: 'region' },
    ]);
    expect(volumeRequest(volume, 'still')[0]).toMatchObject({ stride: 2, bits: 16 });
  });
});
