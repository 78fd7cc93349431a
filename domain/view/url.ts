import { InputError } from '../errors.ts';
import { viewSchema, type View } from './view.ts';

const VIEW_VERSION = 1;
const VERSION_KEY = 'v';

interface Codec<Value> {
  write(value: Value): string;
  /** The schema checks what this returns. */
  read(text: string): unknown;
}

const list = (text: string, separator = ',') => (text ? text.split(separator) : []);
const toNumber = (text = '') => (text.trim() ? Number(text) : NaN);
const readNumbers = (text: string) => list(text).map((it) => toNumber(it));
const writeNumbers = (values: number[]) => values.map((it) => Number(it.toPrecision(8))).join();

const word: Codec<string> = { write: (value) => value, read: (text) => text };
const words: Codec<string[]> = { write: (value) => value.join(), read: (text) => list(text) };
const flag: Codec<boolean> = { write: (value) => (value ? '1' : '0'), read: (it) => it === '1' };

const codecs: { [Key in keyof Required<View>]: Codec<Required<View>[Key]> } = {
  run: word,
  step: { write: String, read: toNumber },
  exact: flag,
  field: word,
  colours: word,
  range: { write: (range) => range.join(), read: readNumbers },
  hide: words,
  flow: word,
  camera: {
    write: ({ centre, zoom }) => writeNumbers([...centre, zoom]),
    read: (text) => ({ centre: readNumbers(text).slice(0, 3), zoom: readNumbers(text)[3] }),
  },
  scene: word,
  orbit: {
    write: ({ azimuth, elevation }) => writeNumbers([azimuth, elevation]),
    read: (text) => ({ azimuth: readNumbers(text)[0], elevation: readNumbers(text)[1] }),
  },
  slice: {
    write: ({ axis, position }) => `${axis},${writeNumbers([position])}`,
    read: (text) => ({ axis: list(text)[0], position: toNumber(list(text)[1]) }),
  },
  clip: word,
  plane: flag,
  plots: {
    write: (plots) => plots.map((plot) => plot.join()).join('~'),
    read: (text) => list(text, '~').map((plot) => list(plot)),
  },
  rescale: words,
  compare: word,
  difference: flag,
  overlay: flag,
};

const KEYS = Object.keys(codecs) as (keyof View)[];

/** Every query parameter that belongs to a view. */
export const VIEW_PARAMETERS: readonly string[] = [VERSION_KEY, ...KEYS];

/** A query string without its "?". It is empty for the default view. */
export function encodeView(view: View): string {
  const write = <Key extends keyof View>(key: Key) =>
    encodeURIComponent(codecs[key].write((view as Required<View>)[key])).replaceAll('%2C', ',');
  const pairs = KEYS.filter((key) => view[key] !== undefined).map((key) => `${key}=${write(key)}`);
  return pairs.length > 0 ? [`${VERSION_KEY}=${VIEW_VERSION}`, ...pairs].join('&') : '';
}

/** A damaged value falls back to its default, so that a link cut short still opens. */
export function decodeView(query: string): View {
  const parameters = new URLSearchParams(query);
  const version = Number(parameters.get(VERSION_KEY));
  if (version > VIEW_VERSION) {
    throw new InputError(
      `the link's view has format version ${version}, but this release reads up to ${VIEW_VERSION}; upgrade Phasedeck`,
    );
  }
  const entries = KEYS.flatMap((key) => {
    const text = parameters.get(key);
    if (text === null) return [];
    const parsed = viewSchema.shape[key].safeParse(codecs[key].read(text));
    return parsed.success ? [[key, parsed.data]] : [];
  });
  return Object.fromEntries(entries) as View;
}
