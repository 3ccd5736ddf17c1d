/** What the keys and a plain click do in the picture. Dragging and scrolling are left to the camera's controls. */
import { Vector2 } from 'three';
import type { Camera } from './camera';

export const NAVIGATION_HELP =
  'Drag or use the arrow keys to orbit, with Shift to pan. Scroll or press plus and minus to zoom. ' +
  'Click, or press Enter, to pick what is in the middle. F fits the whole, and 1 to 7 show its sides.';

const CLICK_PIXELS = 4;
const ORBIT_STEP = Math.PI / 24;
const PAN_PIXELS = 12;

export const ARROWS: Record<string, [right: number, down: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const ZOOMS: Record<string, number | undefined> = { '+': 1.25, '=': 1.25, '-': 0.8 };

interface PointerActions {
  onClick(pixel: Vector2): void;
  onHover(pixel: Vector2 | undefined): void;
}

export function listenToNavigation(surface: HTMLElement, camera: Camera, { onClick, onHover }: PointerActions): void {
  const pixelOf = ({ offsetX, offsetY }: MouseEvent): Vector2 => new Vector2(offsetX, offsetY);
  let pressed = new Vector2();
  surface.addEventListener('pointerdown', (event) => {
    pressed = pixelOf(event);
    surface.classList.remove('keyed');
  });
  // A press that ends where it began is a click; any other moves the camera.
  surface.addEventListener('click', (event) => pixelOf(event).distanceTo(pressed) <= CLICK_PIXELS && onClick(pressed));
  surface.addEventListener('pointermove', (event) => onHover(event.buttons === 0 ? pixelOf(event) : undefined));
  for (const type of ['pointerleave', 'wheel'])
    surface.addEventListener(type, () => onHover(undefined), { passive: true });

  surface.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, zoom] = [ARROWS[event.key], ZOOMS[event.key]];
    if (arrow && event.shiftKey) camera.pan(PAN_PIXELS * arrow[0], PAN_PIXELS * arrow[1]);
    else if (arrow) camera.orbit(ORBIT_STEP * arrow[0], ORBIT_STEP * arrow[1]);
    else if (zoom) camera.zoom(zoom);
    else if (event.key === 'Enter') onClick(new Vector2(surface.clientWidth / 2, surface.clientHeight / 2));
    else return;
    event.preventDefault();
    // This shows the cross that Enter picks at.
    surface.classList.add('keyed');
    onHover(undefined);
  });
}
