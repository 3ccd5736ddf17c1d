/** The page of both the mesh viewer and the result panel. It shows what the host sends, and computes nothing. */
import type { Findings, Report, Setup, ToPage } from '../src/extension/protocol';
import type { Progress } from '../src/operations/job';
import { button, dropdown, iconButton } from './controls';
import { element, fill, icon } from './dom';
import { listen, remember, send } from './host';
import { Charts } from './panel/charts';
import { DefectList } from './panel/defects';
import { Form } from './panel/form';
import { actionButton, actionLink, noticeCard, reportDetails, reportSummary } from './panel/report';
import { tabs } from './panel/tabs';
import { Picture } from './picture';
import { Planes } from './planes';

const MOST_ROWS_ABOVE_SETTINGS = 12;

const planes = new Planes((name, value, live) => send({ type: live ? 'slide' : 'setOption', name, value }));
const form = new Form(planes);
const charts = new Charts({
  showRange: (range) => picture.shownGrid()?.showRange(range),
  goToCell(cell, outline) {
    if (!outline) return picture.shownGrid()?.goTo(cell);
    picture.showCell(Float64Array.from(outline));
    charts.mark({ cell });
  },
  pointOut: (outline) => picture.pointOut(outline && Float64Array.from(outline), { fly: true }),
  slide: (share) => [...form.sliders.values()].at(0)?.slideTo(share),
});
const picture = new Picture(planes, (choice) => charts.mark(choice));
const defects = new DefectList((defect) => picture.pointOut(defect?.outline, { fly: true }));
const uses = element('div', { class: 'uses' });
const heading = element('div', { class: 'heading row' });
const operandNames = element('span', { class: 'name quiet' });
const swap = iconButton('arrow-swap', 'Swap the operands', () => send({ type: 'swap', operand: 0 }));
const mainAction = element('div', { class: 'main-action' });
const again = iconButton('refresh', 'Read the files again', () => send({ type: 'run' }));
// The first lasts until the next result, and the second until the next run.
const [staleNotice, savedNotice] = [0, 1].map(() => element('div', { class: 'side-notice' }));
const leftJob = element('div', { class: 'uses left-job', role: 'status' });
const summary = element('section', { class: 'report', 'aria-live': 'polite' });
const details = element('dl', { class: 'report' });
const pages = tabs([
  { title: 'Report', content: element('div', {}, defects.root, charts.root, details) },
  { title: 'Settings', content: form.root },
]);
const stage = element('span', { class: 'name', role: 'status' });
const bar = element('progress', { max: 1, 'aria-label': 'Progress' }) as HTMLProgressElement;
const cancel = button('Cancel', 'secondary', () => send({ type: 'cancel' }));

let shownSetup: Setup | undefined;
let shownReport: Report | undefined;
/** What the heading says, which may be ahead of the setup. */
let headed: string | undefined;

function showSetup(setup: Setup): void {
  const { operation, title, family, operands, action } = setup;
  // The switch is left alone while it is the one that changed the operation, so that it keeps the focus.
  if (headed !== operation) {
    const choice = (name: string): void => {
      headed = name;
      send({ type: 'setOperation', name });
    };
    headed = operation;
    const name = family.length > 1 ? dropdown('Operation', family, operation, choice) : element('h1', {}, title);
    fill(heading, name, operandNames, swap);
  }
  swap.hidden = family.length < 2 || operands.length !== 2;
  operandNames.textContent = operands.map((operand) => operand.name).join(', ');
  heading.title = setup.summary;
  fill(mainAction, action && actionButton(action, 'primary'));
  document.body.classList.toggle('viewer', operands.length === 0 && !setup.leadingOption);
  form.show(setup);
  picture.setOperands(operands);
  shownSetup = setup;
  if (shownReport) form.suggest(shownReport.chosen);
}

function showReport(next: Report | undefined): void {
  shownReport = next;
  fill(summary, ...(next ? reportSummary(next) : []));
  fill(details, ...(next ? reportDetails(next) : []));
  fill(uses, ...(next?.uses ?? []).map(actionLink));
  if (next) form.suggest(next.chosen);
}

function showDefects(findings: Findings | undefined): void {
  defects.show(findings);
  document.body.classList.toggle('faulty', !defects.isEmpty);
}

function showLeftJob(job: string | undefined): void {
  const text = `No longer follows ${job}`;
  const back = actionLink({ label: 'Back to the Job', request: { type: 'followJob' } });
  fill(leftJob, ...(job ? [icon('info'), element('span', { class: 'name', title: text }, text), back] : []));
}

function showProgress(progress: Progress): void {
  stage.textContent = `${progress.stage}…`;
  bar.value = progress.fraction;
  fill(savedNotice);
  form.pointAt(undefined);
  picture.clearNotice();
}

/** A viewer has no settings to be pushed out of sight. */
function isLong({ rows }: Report, chartCount: number): boolean {
  return Boolean(shownSetup?.operands.length) && (chartCount > 1 || rows.length > MOST_ROWS_ABOVE_SETTINGS);
}

/** Below a long report, the settings would be out of sight even in a wide panel. Whoever is using them keeps them. */
function keepTabs(): void {
  if (document.body.classList.contains('long')) return;
  pages.choose(form.root.contains(document.activeElement) ? 1 : 0);
  document.body.classList.add('long');
}

function receive(message: ToPage): void {
  switch (message.type) {
    case 'setup':
      if (!shownSetup) picture.startWithUpAxis(message.setup.upAxis ?? message.upAxis);
      showSetup(message.setup);
      break;
    case 'progress':
      showProgress(message.progress);
      document.body.classList.toggle('live', message.live === true);
      break;
    case 'result':
      fill(staleNotice);
      form.pointAt(undefined);
      picture.show(message.scene, message.live === true);
      charts.show(message.scene.charts);
      if (isLong(message.report, message.scene.charts.length)) keepTabs();
      showReport(message.report);
      break;
    case 'stopped':
      fill(staleNotice);
      charts.show([]);
      picture.showNotice(message.notice);
      form.pointAt(message.notice.mistake);
      showReport(undefined);
      showDefects(undefined);
      // There is no report, and the way forward may be a setting.
      if (shownSetup?.operands.length && !shownSetup.leadingOption) pages.choose(1);
      break;
    case 'refused':
      fill(staleNotice, noticeCard(message.notice)).scrollIntoView({ block: 'nearest' });
      picture.showRefused(message.scene, message.place);
      return;
    case 'saved':
      fill(savedNotice, noticeCard(message.notice)).scrollIntoView({ block: 'nearest' });
      showReport(message.report ?? shownReport);
      break;
    case 'stale':
      fill(staleNotice, noticeCard(message.notice)).scrollIntoView({ block: 'nearest' });
      break;
    case 'detached':
      showLeftJob(message.job);
      return;
    case 'defects':
      showDefects(message.findings);
      return;
    case 'showDefect':
      pages.choose(0);
      defects.choose(message.group, message.index);
      return;
    case 'store':
      remember('panel', message.panel);
      return;
    default:
      picture.receive(message);
      return;
  }
  if (message.type !== 'setup') document.body.dataset.state = message.type;
  const isBusy = document.body.matches('[data-state="progress"]:not(.live)');
  mainAction.firstElementChild?.toggleAttribute('disabled', !shownReport || isBusy);
}

picture.root.append(element('div', { class: 'progress row' }, element('div', {}, stage, bar), cancel));
fill(
  document.body,
  element('header', { class: 'row' }, heading, again, mainAction),
  picture.root,
  element(
    'aside',
    {},
    element(
      'div',
      { class: 'pages' },
      staleNotice,
      savedNotice,
      form.lead,
      form.sliderRoot,
      summary,
      form.planeRoot,
      pages.root,
    ),
    picture.cellCard,
    leftJob,
    uses,
  ),
);
window.addEventListener('keydown', ({ key, defaultPrevented }) => {
  if (key !== 'Escape' || defaultPrevented || !charts.root.querySelector('.outlined [aria-pressed="true"]')) return;
  picture.pointOut(undefined, { fly: false });
  charts.mark({});
});
listen(receive);
