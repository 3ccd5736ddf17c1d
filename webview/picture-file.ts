/** The picture as a PNG file, with the key to its colours below. */
import { currentMap } from './drawing/colour-maps';
import type { KeyItem } from './panel/legend';

/** In the page's pixels. */
const [MARGIN, LINE, GAP, SWATCH, RAMP] = [12, 22, 6, 11, 160];

const MOST_NAMED = 40;

type Context = CanvasRenderingContext2D;

/** A run of text, or of colours from left to right. */
type Run = { width: number } & ({ text: string } | { stops: string[] });

function runsOf(item: KeyItem, context: Context, room: number): Run[] {
  const text = (words: string): Run => ({ text: words, width: Math.min(room, context.measureText(words).width) });
  if ('ends' in item)
    return [text(`${item.name}:`), text(item.ends[0]), { stops: currentMap().stops, width: RAMP }, text(item.ends[1])];
  return [...(item.colour ? [{ stops: [item.colour, item.colour], width: SWATCH }] : []), text(item.name)];
}

/** An item starts a new line if it does not fit, and is broken only if it fits no line. */
function laidOut(items: KeyItem[], context: Context, width: number): { run: Run; x: number; line: number }[] {
  const end = width - MARGIN;
  let [x, line] = [MARGIN, 0];
  const makeRoom = (needed: number): void => {
    if (x > MARGIN && x + needed > end) [x, line] = [MARGIN, line + 1];
  };
  return items.flatMap((item) => {
    const runs = runsOf(item, context, end - MARGIN - SWATCH - GAP);
    makeRoom(runs.reduce((sum, run) => sum + run.width + GAP, -GAP));
    const placed = runs.map((run) => {
      makeRoom(run.width);
      x += run.width + GAP;
      return { run, x: x - run.width - GAP, line };
    });
    x += 2 * GAP;
    return placed;
  });
}

/** `drawn` must have been drawn in this turn. `inset` frames its close-up. */
export async function pictureFile(drawn: HTMLCanvasElement, inset: HTMLElement, key: KeyItem[]): Promise<Uint8Array> {
  const { color, backgroundColor, fontFamily } = getComputedStyle(document.body);
  const { clientWidth: width, clientHeight: height } = drawn;
  const scale = drawn.width / width;
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d') as Context;
  const font = `13px ${fontFamily}`;
  context.font = font;
  const unnamed = key.length > MOST_NAMED ? [{ name: `and ${key.length - MOST_NAMED} more` }] : [];
  const runs = laidOut([...key.slice(0, MOST_NAMED), ...unnamed], context, width);
  canvas.width = drawn.width;
  canvas.height =
    drawn.height + Math.ceil(scale * (runs.length > 0 ? LINE * (runs[runs.length - 1].line + 1) + GAP : 0));
  Object.assign(context, { font, textBaseline: 'middle', fillStyle: backgroundColor, strokeStyle: color });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(drawn, 0, 0);
  context.scale(scale, scale);
  context.fillStyle = color;
  if (!inset.hidden) {
    context.strokeRect(inset.offsetLeft, inset.offsetTop, inset.offsetWidth, inset.offsetHeight);
    context.fillText(inset.textContent ?? '', inset.offsetLeft + GAP, inset.offsetTop + LINE / 2);
  }
  for (const { run, x, line } of runs) {
    const y = height + LINE * (line + 0.5);
    context.fillStyle = color;
    if ('text' in run) context.fillText(run.text, x, y, run.width);
    else {
      const gradient = context.createLinearGradient(x, 0, x + run.width, 0);
      for (const [i, stop] of run.stops.entries()) gradient.addColorStop(i / (run.stops.length - 1), stop);
      context.fillStyle = gradient;
      context.fillRect(x, y - SWATCH / 2 - 1, run.width, SWATCH);
    }
  }
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  return new Uint8Array(await (blob as Blob).arrayBuffer());
}
