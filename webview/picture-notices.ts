/** What the picture says when it has nothing to show. */
import type { Notice } from '../src/extension/protocol';
import type { SceneLayer } from '../src/operations/scene-types';
import type { GraphicsState } from './drawing/graphics';

export const GRAPHICS_NOTICES: Partial<Record<GraphicsState, Notice>> = {
  missing: {
    tone: 'error',
    title: 'The 3D view needs WebGL 2',
    message:
      'It is turned off or missing here. Turn on hardware acceleration, or start VS Code without --disable-gpu. ' +
      'The report and Save work without it.',
    actions: [{ label: 'Try Again', request: { type: 'reloadPage' } }],
  },
  lost: {
    tone: 'info',
    title: 'The 3D view was interrupted',
    message: 'The graphics driver was reset, or too many 3D views are open. It comes back by itself.',
    actions: [],
  },
};

export function describeEmptiness(layers: SceneLayer[], isShown: (layer: SceneLayer) => boolean): string | undefined {
  const drawable = layers.filter((layer) => layer.bounds);
  if (drawable.length > 0 && !drawable.some(isShown)) return 'Every layer is hidden.';
  const results = layers.filter((layer) => layer.role === 'result');
  if (results.length === 0 || results.some((layer) => layer.bounds)) return undefined;
  const hasInputs = drawable.some((layer) => layer.role === 'input');
  return hasInputs ? 'The result is empty. The inputs are shown as ghosts.' : 'The mesh is empty: it has no points.';
}
