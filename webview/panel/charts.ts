import type { CellListsChart, Chart, CurveChart, HistogramChart } from '../../src/operations/charts';
import { element, fill, section, svg } from '../dom';
import type { GridChoice } from '../grid-view';
import { type Axis, percentOf, plot, plotArea } from './plot';
import { table } from './table';

/** So that a bar of one cell among thousands can be seen. */
const LOWEST_BAR = 1.5;

export interface ChartActions {
  showRange(range: GridChoice['range']): void;
  goToCell(cell: number, outline?: number[]): void;
  pointOut(outline?: number[]): void;
  /** `share` is from 0 to 1 along the slider. */
  slide(share: number): void;
}

function axisOf(label: string, values: number[]): Axis {
  return { label, low: Math.min(...values), high: Math.max(...values) };
}

function brief(x: number): number {
  return Number(x.toPrecision(5));
}

/** A result's charts, linked to the picture and the form. */
export class Charts {
  readonly root = element('div', { class: 'charts report' });
  /** Each button, and how to tell that it stands for what is chosen. */
  private buttons = new Map<Element, (choice: GridChoice) => boolean>();

  constructor(private readonly actions: ChartActions) {
    // The root takes the pointer, since a curve is replaced while it is dragged along.
    let box: DOMRect | undefined;
    const follow = ({ clientY }: PointerEvent): void => {
      if (box) actions.slide(Math.max(0, Math.min(1, (box.bottom - clientY) / box.height)));
    };
    this.root.addEventListener('pointerdown', (event) => {
      const curve = (event.target as Element).closest('.curve');
      if (!curve || event.button !== 0) return;
      event.preventDefault();
      box = curve.getBoundingClientRect();
      this.root.setPointerCapture(event.pointerId);
      follow(event);
    });
    this.root.addEventListener('pointermove', follow);
    this.root.addEventListener('lostpointercapture', () => {
      box = undefined;
    });
  }

  show(charts: Chart[]): void {
    this.buttons = new Map();
    fill(this.root, ...charts.map((chart) => section(chart.title, this.bodyOf(chart))));
    this.mark({});
  }

  mark(choice: GridChoice): void {
    for (const [button, isChosen] of this.buttons) button.setAttribute('aria-pressed', String(isChosen(choice)));
    // The values of a cell take room from the list in which it was chosen.
    this.root.querySelector('button:focus[aria-pressed="true"]')?.scrollIntoView({ block: 'nearest' });
  }

  private bodyOf(chart: Chart): HTMLElement {
    if (chart.kind === 'curve') return this.curve(chart);
    if (chart.kind === 'table') return table(chart, this.actions.pointOut);
    return chart.kind === 'histogram' ? this.histogram(chart) : this.cellLists(chart);
  }

  private curve({ title, xLabel, yLabel, x, y, mark }: CurveChart): HTMLElement {
    const [across, up] = [axisOf(xLabel, x), axisOf(yLabel, y)];
    const place = (u: number, v: number): number[] => [percentOf(across, u), 100 - percentOf(up, v)];
    const points = x.map((u, i) => place(u, y[i])).join(' ');
    const marks = [svg('polygon', { class: 'under', points: `0,100 ${points} 100,100` }), svg('polyline', { points })];
    let label = `${title}: ${yLabel} from ${brief(up.low)} to ${brief(up.high)}, over ${xLabel} from ${brief(across.low)} to ${brief(across.high)}.`;
    if (mark) {
      const [u, v] = place(...mark);
      // A round cap stays round where a circle would be stretched.
      marks.push(
        svg('path', { class: 'guide', d: `M0,${v}H${u}V100` }),
        svg('path', { class: 'dot', d: `M${u},${v}h0` }),
      );
      label += ` The result has ${yLabel} ${brief(mark[1])} at ${xLabel} ${brief(mark[0])}.`;
    }
    const area = plotArea({ class: 'curve', role: 'img', 'aria-label': label }, ...marks);
    return plot(across, up, area);
  }

  private histogram({ title, xLabel, yLabel, edges, counts }: HistogramChart): HTMLElement {
    const [across, up] = [axisOf(xLabel, edges), axisOf(yLabel, [0, ...counts])];
    const bars = counts.flatMap((count, bin) => {
      if (count === 0) return [];
      const range: GridChoice['range'] = [edges[bin], edges[bin + 1]];
      const [left, right] = range.map((edge) => percentOf(across, edge));
      const height = Math.max(LOWEST_BAR, percentOf(up, count));
      const label = `${xLabel} ${range[0]} to ${range[1]}, ${yLabel}: ${count.toLocaleString('en-US')}`;
      const bar = svg(
        'g',
        { class: 'bar', role: 'button', tabindex: 0, 'aria-label': label },
        svg('title', {}, `${label}. Click to show them.`),
        svg('rect', { class: 'column', x: left, width: right - left, y: 0, height: 100 }),
        svg('rect', { x: left + 0.3, width: right - left - 0.6, y: 100 - height, height }),
      );
      const toggle = (): void =>
        this.actions.showRange(bar.getAttribute('aria-pressed') === 'true' ? undefined : range);
      bar.addEventListener('click', toggle);
      bar.addEventListener('keydown', (event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        toggle();
      });
      this.buttons.set(bar, (choice) => choice.range?.[0] === range[0]);
      return bar;
    });
    return plot(across, up, plotArea({ role: 'group', 'aria-label': title }, ...bars));
  }

  private cellLists({ lists, labelTitle = 'i, j, k' }: CellListsChart): HTMLElement {
    const columns = lists.map(({ title, entries }) => {
      const items = entries.map(({ cell, label, value, outline }) => {
        const attributes = {
          type: 'button',
          title: `Go to cell (${label})`,
          'aria-label': `Cell (${label}): ${value}`,
        };
        const button = element(
          'button',
          attributes,
          element('span', { class: 'name' }, label),
          element('span', {}, value),
        );
        button.addEventListener('click', () => this.actions.goToCell(cell, outline));
        this.buttons.set(button, (choice) => choice.cell === cell);
        return element('li', { class: outline && 'outlined' }, button);
      });
      const heading = element('div', { class: 'row quiet' }, element('span', { class: 'name' }, labelTitle), title);
      return element('div', {}, heading, element('ul', { 'aria-label': title }, ...items));
    });
    return element('div', { class: 'cell-lists' }, ...columns);
  }
}
