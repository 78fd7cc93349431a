import { themeColor } from '../theme/use-theme.ts';
import { saveFile } from '../ui/save-file.ts';
import { toast } from '../ui/toast.tsx';

/** Saves the pictures on the page with their captions, axes and colour bars. */
export function saveViewPng(fileName: string): void {
  const pictures = [...document.querySelectorAll<HTMLElement>('[data-picture][data-step]')];
  if (pictures.length === 0) return toast('There is no picture to save yet.');
  const parts = pictures.map(photograph);
  const canvas = Object.assign(document.createElement('canvas'), {
    width: parts.reduce((sum, part) => sum + part.width, 0),
    height: Math.max(...parts.map((part) => part.height)),
  });
  const context = canvas.getContext('2d')!;
  context.fillStyle = themeColor('surface');
  context.fillRect(0, 0, canvas.width, canvas.height);
  let x = 0;
  for (const part of parts) {
    context.putImageData(part, x, 0);
    x += part.width;
  }
  canvas.toBlob((png) => png && saveFile(png, fileName));
}

const MARGIN_PIXELS = 16;
const CAPTION_PIXELS = 28;

/** One picture, cropped to what is drawn, under its caption. */
function photograph(picture: HTMLElement): ImageData {
  const bounds = picture.getBoundingClientRect();
  const ratio = devicePixelRatio;
  const [margin, heading] = [MARGIN_PIXELS, CAPTION_PIXELS].map((it) => Math.round(it * ratio));
  const canvas = new OffscreenCanvas(
    bounds.width * ratio + 2 * margin,
    bounds.height * ratio + 2 * margin + heading,
  );
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  for (const layer of picture.querySelectorAll('canvas')) {
    const { left, top, width, height } = layer.getBoundingClientRect();
    const x = Math.round((left - bounds.left) * ratio) + margin;
    const y = Math.round((top - bounds.top) * ratio) + margin + heading;
    context.drawImage(layer, x, y, width * ratio, height * ratio);
  }
  const drawn = inkedBounds(context.getImageData(0, 0, canvas.width, canvas.height));

  const caption =
    picture.querySelector<HTMLElement>('[data-caption]')?.innerText.replaceAll('\n', '  ') ?? '';
  context.font = `${12 * ratio}px ${getComputedStyle(picture).fontFamily}`;
  context.textBaseline = 'top';
  context.fillStyle = themeColor('ink');
  context.fillText(caption, drawn.left, drawn.top - heading);
  context.globalCompositeOperation = 'destination-over';
  context.fillStyle = themeColor('surface');
  context.fillRect(0, 0, canvas.width, canvas.height);
  return context.getImageData(
    drawn.left - margin,
    drawn.top - heading - margin,
    Math.max(drawn.right - drawn.left, context.measureText(caption).width) + 2 * margin,
    drawn.bottom - drawn.top + heading + 2 * margin,
  );
}

function inkedBounds({ data, width, height }: ImageData) {
  let [left, right, top, bottom] = [width, 0, height, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (data[4 * (y * width + x) + 3] === 0) continue;
      left = Math.min(left, x);
      right = Math.max(right, x + 1);
      top = Math.min(top, y);
      bottom = y + 1;
    }
  }
  return { left, right, top, bottom };
}
