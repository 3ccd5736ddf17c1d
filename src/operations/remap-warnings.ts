/** What a remap's user should know before trusting its values. */
import { listed } from '../formats/solvers/listed';
import { idsWhere } from '../geometry/remap/chosen-rows';
import { adviceOn, boxVolumes, misplacementOf } from '../geometry/remap/misplacement';
import { COVERAGE_SLACK, doublyCoveredCells } from '../geometry/remap/self-overlap';
import type { Context } from '../geometry/runtime/context';
import { counted, type Warning } from '../geometry/runtime/problems';
import { count } from './figures';
import { isSome, type RemapReport, shown, uncoveredRows } from './remap-report';
import { coverageOf, type RemapRun, sharesOf } from './remap-run';

function short(x: number, digits = 3): number {
  return Number(x.toPrecision(digits));
}

function misplaced({ source, target, isWhole }: RemapRun, report: RemapReport): Warning[] {
  const volumes = isWhole
    ? [report.sourceVolume, report.targetVolume, report.overlapVolume]
    : boxVolumes(source.box, target.box);
  const found = misplacementOf(source.box, target.box, volumes);
  if (!found) return [];
  const share = short((100 * volumes[2]) / Math.max(volumes[0], volumes[1]));
  const message = `${source.name} and ${target.name} barely overlap: they share ${share}% of the larger, and the target is ${short(found.sizeRatio)} times as wide as the source. ${adviceOn(found, 'the source')}`;
  return [{ code: 'barely-overlapping', message }];
}

function uncovered({ options, target, transfers, part }: RemapRun, report: RemapReport): Warning[] {
  const { uncoveredCells, uncoveredPoints } = report;
  if (!uncoveredCells && !uncoveredPoints) return [];
  const [first] = uncoveredRows(transfers.cells);
  const what = [
    ...(uncoveredCells ? [`${counted(uncoveredCells, 'cell')} (the first is cell ${part.ids.cells[first]})`] : []),
    ...(uncoveredPoints ? [counted(uncoveredPoints, 'point')] : []),
  ];
  const fate = options.keepTarget
    ? 'They keep their own values.'
    : options.fill === undefined
      ? 'Their values are NaN; --fill or --keep-target gives them others.'
      : `Their values are ${options.fill}.`;
  return [
    { code: 'uncovered-cells', message: `The source does not reach ${what.join(' and ')} of ${target.name}. ${fate}` },
  ];
}

/** Among cells that are covered in part, some are always grazed. That is news only if they get other values. */
function grazed({ options: { fill, keepTarget, minOverlap }, target }: RemapRun, report: RemapReport): Warning[] {
  const isFilled = keepTarget || fill !== undefined;
  if (!report.grazedCells || (!isFilled && report.partlyCoveredCells > report.grazedCells)) return [];
  const fate = isFilled
    ? 'They are filled like uncovered cells.'
    : `Their values ${report.mode === 'average' ? 'come from slivers' : 'are nearly 0'}; --fill or --keep-target gives them others.`;
  const message = `The source only grazes ${counted(report.grazedCells, 'cell')} of ${target.name}, by at most ${minOverlap} (--min-overlap). ${fate}`;
  return [{ code: 'grazed-cells', message }];
}

function diluted({ fields, target }: RemapRun, { partlyCoveredCells, grazedCells }: RemapReport): Warning[] {
  if (partlyCoveredCells <= grazedCells || fields.every(({ mode, extensive }) => mode === 'average' || extensive))
    return [];
  const message = `The source covers ${counted(partlyCoveredCells, 'cell')} of ${target.name} only in part. The rest counts as empty, which keeps the integrals but dilutes the values; --mode average keeps the values instead.`;
  return [{ code: 'partly-covered-cells', message }];
}

function outside({ transfers: { cells }, isWhole, source, fields }: RemapRun, report: RemapReport): Warning[] {
  if (!isWhole) return [];
  const shares = sharesOf(cells.landed, cells.overlaps.sourceVolumes);
  const straddling = idsWhere(
    shares.length,
    (cell) => cells.lands(cell, report.minOverlap) && shares[cell] < 1 - COVERAGE_SLACK,
  ).length;
  const warnings: Warning[] = [];
  if (straddling > 0 && fields.some(({ mode }) => mode === 'conservative')) {
    const message = `${source.name}: The target holds only a part of ${counted(straddling, 'cell')}. All their content is moved into that part, so values there may overshoot; --mode raw leaves it outside.`;
    warnings.push({ code: 'content-moved', message });
  }
  const losses = Object.entries(report.fields).flatMap(([name, { lostIntegral }]) =>
    isSome(lostIntegral) ? `${shown(lostIntegral)} of "${name}"` : [],
  );
  const flat = fields.some(({ extensive }) => extensive) && cells.overlaps.sourceVolumes.includes(0);
  if (report.lostCells || report.grazingCells || ((straddling > 0 || flat) && losses.length > 0)) {
    const grazing = report.grazingCells
      ? `, ${count(report.grazingCells)} but for at most ${report.minOverlap} of their volume (--min-overlap)`
      : '';
    const where = `${count(report.lostCells ?? 0)} wholly${grazing} and ${count(straddling)} in part${flat ? ', and some have no volume' : ''}`;
    const message = `${source.name}: Some cells lie outside the target: ${where}.${losses.length > 0 ? ` What lands nowhere: ${listed(losses)}.` : ''}`;
    warnings.push({ code: 'content-lost', message });
  }
  return warnings;
}

/** The search is needless where the coverage already tells, and would cost more than a saved matrix spares. */
function overlapping(run: RemapRun, report: RemapReport, context: Context): Warning[] {
  const { source, target, options, stored, isWhole, transfers } = run;
  const isOver = (share: number): boolean => share > 1 + COVERAGE_SLACK;
  const isOne = (share: number): boolean => Math.abs(share - 1) <= COVERAGE_SLACK;
  const landed = sharesOf(transfers.cells.landed, transfers.cells.overlaps.sourceVolumes);
  const coverage = coverageOf(transfers.cells);
  const searches = !options.assumeClean && !stored && !(isWhole && coverage.every(isOne) && landed.every(isOne));
  const warn = (name: string, evidence: string): Warning => ({
    code: 'overlapping-cells',
    message: `${name}: Its own cells overlap: ${evidence}. What lies there counts more than once.`,
  });
  const warnings: Warning[] = [];
  if (isOver(report.coverage.max)) {
    const cell = run.part.ids.cells[coverage.indexOf(report.coverage.max)];
    warnings.push(warn(source.name, `they cover the target's cell ${cell} ${short(report.coverage.max, 7)} times`));
  } else if (searches) {
    context.progress('Checking the source', 0.85);
    const [first] = doublyCoveredCells(source.cells, context);
    if (first !== undefined) warnings.push(warn(source.name, `cell ${first} is among them`));
  }
  const twice = landed.findIndex(isOver);
  if (twice >= 0)
    warnings.push(warn(target.name, `they cover the source's cell ${twice} ${short(landed[twice], 7)} times`));
  return warnings;
}

function ofFields({ source }: RemapRun, { fields }: RemapReport): Warning[] {
  if (Object.keys(fields).length === 0) {
    const message = `${source.name}: It has no fields, so the result has only the coverage. The source comes first.`;
    return [{ code: 'no-fields', message }];
  }
  const gaps = Object.entries(fields).flatMap(([name, { nonFinite }]) =>
    nonFinite ? `${count(nonFinite)} in "${name}"` : [],
  );
  const message = `${source.name}: Some values are NaN or infinite: ${listed(gaps)}. What they overlap becomes NaN, and the ranges and integrals leave it out.`;
  return gaps.length > 0 ? [{ code: 'non-finite-values', message }] : [];
}

function renamed({ source, coverageName }: RemapRun): Warning[] {
  const message = `${source.name}: Its field "coverage" is mapped like any other, so this run's coverage is "${coverageName}".`;
  return coverageName === 'coverage' ? [] : [{ code: 'coverage-renamed', message }];
}

export function remapWarnings(run: RemapRun, report: RemapReport, context: Context): Warning[] {
  return [misplaced, overlapping, ofFields, renamed, uncovered, grazed, diluted, outside].flatMap((find) =>
    find(run, report, context),
  );
}
