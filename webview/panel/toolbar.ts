import type { UpAxis } from '../../src/extension/protocol';
import { iconButton } from '../controls';
import { element } from '../dom';
import { SIDES } from '../drawing/camera';
import type { EdgeMode } from '../drawing/layer-objects';
import type { Viewport } from '../drawing/viewport';
import { send } from '../host';
import { type MenuEntry, menuButton } from './menu';

const TOOLS = {
  section: { title: 'Section', key: 'S', help: 'Cut everything by a plane' },
  explode: { title: 'Explode', key: 'E', help: 'Move the parts or cells away from each other' },
  measure: { title: 'Measure', key: 'M', help: 'Measure between two points' },
};

export type Tool = keyof typeof TOOLS;

const SURFACE_EDGES = { feature: 'Sharp edges', all: 'All edges', none: 'No edges' };

const CELL_EDGES = { feature: 'Cell edges', all: 'Face edges', none: 'No edges' };

export interface ToolbarActions {
  onToggle(tool: Tool): void;
  onEdgesChange(): void;
  savePicture(): void;
}

/** The row above the picture, and the keys that do the same. */
export class Toolbar {
  readonly root = element('div', { class: 'tools row', role: 'group', 'aria-label': 'Tools of the 3D view' });
  edges: EdgeMode = 'feature';
  private edgeTitles = SURFACE_EDGES;
  private readonly edgeMenu = menuButton('Edges', 'Edges', () => [this.edgeEntries()]);
  private readonly toggles = new Map<Tool, HTMLElement>();

  constructor(
    private readonly viewport: Viewport,
    private readonly actions: ToolbarActions,
  ) {
    for (const [tool, { title, key }] of Object.entries(TOOLS)) {
      const toggle = element('button', { type: 'button', class: 'tool', 'aria-keyshortcuts': key }, title);
      toggle.addEventListener('click', () => this.toggle(tool as Tool));
      this.toggles.set(tool as Tool, toggle);
    }
    this.root.append(
      menuButton('View', 'View', () => [this.sideEntries(), this.lensEntries(), this.upEntries()]),
      this.edgeMenu,
      ...this.toggles.values(),
      element('span', { class: 'gap' }),
      iconButton('screen-full', 'Fit to view (F)', () => viewport.fit()),
      iconButton('device-camera', 'Save as PNG…', () => actions.savePicture()),
    );
  }

  get saved(): EdgeMode {
    return this.edges;
  }

  restore(edges: EdgeMode): void {
    this.edges = edges;
  }

  /** The keys work wherever the focus is in `area`, but for places that take text. */
  listenToKeys(area: HTMLElement): void {
    area.addEventListener('keydown', (event) => {
      const takesText = (event.target as Element).closest('input:not([type="range"]), vscode-dropdown, .menu');
      if (takesText || event.ctrlKey || event.metaKey || event.altKey) return;
      const { viewport } = this;
      const shortcuts = [
        ...this.sideEntries(),
        ...Object.entries(TOOLS).map(([tool, { key }]) => ({ key, choose: () => this.toggle(tool as Tool) })),
        { key: 'F', choose: () => viewport.fit() },
        { key: 'O', choose: () => viewport.camera.setOrthographic(!viewport.camera.isOrthographic) },
      ];
      shortcuts.find(({ key }) => key === event.key.toUpperCase())?.choose();
    });
  }

  /** `obstacle` says why it cannot be used. */
  showTool(tool: Tool, isOn: boolean, obstacle?: string): void {
    const { help, key } = TOOLS[tool];
    const state = { ariaPressed: String(isOn), ariaDisabled: String(obstacle !== undefined) };
    Object.assign(this.toggles.get(tool) as HTMLElement, state, { title: obstacle ?? `${help} (${key})` });
  }

  offerEdges(of: 'surfaces' | 'cells' | undefined): void {
    this.edgeMenu.hidden = !of;
    this.edgeTitles = of === 'cells' ? CELL_EDGES : SURFACE_EDGES;
  }

  private toggle(tool: Tool): void {
    if (this.toggles.get(tool)?.ariaDisabled !== 'true') this.actions.onToggle(tool);
  }

  private sideEntries(): MenuEntry[] {
    const { viewport } = this;
    return Object.entries(SIDES).map(([title, side], i) => ({
      title,
      key: String(i + 1),
      choose: () => viewport.fit(undefined, viewport.camera.from(side)),
    }));
  }

  private lensEntries(): MenuEntry[] {
    const { camera } = this.viewport;
    return [false, true].map((isOrthographic) => ({
      title: isOrthographic ? 'Orthographic' : 'Perspective',
      key: camera.isOrthographic === isOrthographic ? undefined : 'O',
      isChosen: camera.isOrthographic === isOrthographic,
      choose: () => camera.setOrthographic(isOrthographic),
    }));
  }

  private upEntries(): MenuEntry[] {
    const { viewport } = this;
    return (['z', 'y'] satisfies UpAxis[]).map((axis) => ({
      title: `${axis.toUpperCase()} up`,
      isChosen: viewport.camera.upAxis === axis,
      choose() {
        viewport.setUpAxis(axis);
        send({ type: 'rememberUpAxis', axis });
      },
    }));
  }

  private edgeEntries(): MenuEntry[] {
    return Object.entries(this.edgeTitles).map(([mode, title]) => ({
      title,
      isChosen: mode === this.edges,
      choose: () => {
        this.edges = mode as EdgeMode;
        this.actions.onEdgesChange();
      },
    }));
  }
}
