import type { Colouring, ColourSource, Legend, SceneVolumes } from '../../src/operations/scene-volume-types';
import { dropUp } from '../controls';
import { element, fill } from '../dom';
import { currentMap } from '../drawing/colour-maps';
import { classColour } from '../drawing/colours';
import { type KeyItem, replaceLegend, scaleKey, scaleLegend } from './legend';
import { type Part, partList } from './part-list';

const TITLES = {
  plain: 'Plain colour',
  cells: 'Cell by cell',
  faceGroups: 'Patches',
  cellGroups: 'Cell groups',
  origins: 'Parents',
};

const PLACES = { cellFields: 'cells', pointFields: 'points' };

function titleOf({ kind, name }: ColourSource): string {
  return kind === 'cellFields' || kind === 'pointFields' ? `${name} (${PLACES[kind]})` : TITLES[kind];
}

function partsOf({ names, unused }: Legend & { kind: 'groups' }): Part[] {
  return names.flatMap((name, i) => (unused?.includes(name) ? [] : { name, colour: classColour(i) }));
}

/** Programs order a tensor's components differently, so only a vector's get names. */
function componentChoices(components: number): { name: string; title: string }[] {
  const each = Array.from({ length: components }, (_, i) => ({
    name: String(i),
    title: components <= 3 ? 'xyz'[i] : `Component ${i}`,
  }));
  return [{ name: 'magnitude', title: 'Magnitude' }, ...each];
}

/** Chooses what colours the cell meshes, and shows its legend. The choice outlasts the scene where it can. */
export class ColourBar {
  readonly root = element('div', { class: 'colour-bar row' });
  colouring: Colouring = { kind: 'plain', name: '', components: 1 };
  private isUsersChoice = false;
  private readonly componentChoice = element('div', { class: 'component' });
  private readonly key = element('div', { class: 'colour-key' });
  /** What `key` shows. It is left alone while that holds, so that it keeps its focus, filter and scrolling. */
  private shownKey = '';
  private legend: Legend = { kind: 'plain' };

  constructor(private readonly onChange: () => void) {}

  /** Undefined until the user has chosen. */
  get saved(): Colouring | undefined {
    return this.isUsersChoice ? this.colouring : undefined;
  }

  restore(colouring: Colouring): void {
    this.colouring = colouring;
    this.isUsersChoice = true;
  }

  offer({ sources, firstSource }: SceneVolumes): void {
    const { kind, name, components } = this.colouring;
    const isSame = (other: ColourSource): boolean =>
      other.kind === kind && other.name === name && other.components === components;
    const kept = this.isUsersChoice ? sources.findIndex(isSame) : -1;
    this.colouring = kept < 0 ? sources[firstSource] : this.colouring;
    const choices = sources.map((source, i) => ({ name: String(i), title: titleOf(source) }));
    const sourceChoice = dropUp('Colour by', choices, String(kept < 0 ? firstSource : kept), (index) => {
      this.choose(sources[Number(index)]);
      this.offerComponents();
    });
    this.shownKey = '';
    fill(this.root, sourceChoice, this.componentChoice, fill(this.key));
    this.offerComponents();
  }

  keyItems(): KeyItem[] {
    const { legend } = this;
    const { name, components, component, only } = this.colouring;
    if (legend.kind === 'plain') return [];
    if (legend.kind === 'groups') return partsOf(legend).filter((part) => part.name === (only ?? part.name));
    const { title } = componentChoices(components)[(component ?? -1) + 1];
    return scaleKey(components > 1 ? `${name}, ${title.toLowerCase()}` : name, legend);
  }

  showLegend(legend: Legend = this.legend): void {
    const { kind, low, high, only } = this.colouring;
    this.legend = legend;
    if (only !== undefined && legend.kind === 'groups' && !partsOf(legend).some(({ name }) => name === only)) {
      // The group that was shown alone is not in the new scene.
      this.choose({ ...this.colouring, only: undefined });
      return;
    }
    const key = JSON.stringify([legend, kind, low, high, currentMap().title]);
    if (key === this.shownKey) return;
    this.shownKey = key;
    if (legend.kind === 'plain' || kind === 'cells') fill(this.key);
    else if (legend.kind === 'groups') {
      const pick = (name: string | undefined): void => this.choose({ ...this.colouring, only: name });
      fill(this.key, partList(titleOf(this.colouring), partsOf(legend), only, pick));
    } else {
      const onChange = (end: number, value: number | undefined): void =>
        this.choose({ ...this.colouring, [end === 0 ? 'low' : 'high']: value });
      replaceLegend(this.key, scaleLegend(legend, { typed: [low, high], onChange }));
    }
  }

  private offerComponents(): void {
    const { kind, name, components, component } = this.colouring;
    const choose = (choice: string): void =>
      this.choose({ kind, name, components, component: choice === 'magnitude' ? undefined : Number(choice) });
    const choices = componentChoices(components);
    fill(
      this.componentChoice,
      components > 1 && dropUp('Component', choices, String(component ?? 'magnitude'), choose),
    );
  }

  private choose(colouring: Colouring): void {
    this.colouring = colouring;
    this.isUsersChoice = true;
    this.onChange();
  }
}
