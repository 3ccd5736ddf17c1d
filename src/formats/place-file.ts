/** Probed points as CSV. */
import { isIn } from '../geometry/nef/nef-set';
import { NO_HIT, type PlaceColumns, type PlaceTable } from '../geometry/probe/place-table';
import { csvText } from './grids/csv';
import { PieceWriter } from './piece-writer';

const COMMA = 44;
const LINE_FEED = 10;

export function writePlaceTable(table: PlaceTable): Uint8Array[] {
  const { hits, locationNames } = table;
  const labels = table.labels.map(csvText);
  const namesOf = ({ distances }: PlaceColumns): string[] => [
    ...['x', 'y', 'z', 'location', 'belongs'],
    ...(labels.length > 0 ? ['label'] : []),
    ...(distances ? ['distance'] : []),
  ];
  const hitNames = hits ? namesOf(hits).map((name) => `hit_${name}`) : [];
  const out = new PieceWriter().ascii(`${[...namesOf(table), ...hitNames].join(',')}\n`);
  const write = ({ positions, locations, marks, distances }: PlaceColumns, row: number): void => {
    for (let axis = 0; axis < 3; axis++) out.number(positions[3 * row + axis]).uint8(COMMA);
    out.ascii(locationNames[locations[row]]).ascii(isIn(marks[row]) ? ',1' : ',0');
    if (labels.length > 0) out.uint8(COMMA).utf8(labels[marks[row] - 1] ?? '');
    if (distances) out.uint8(COMMA).number(distances[row]);
  };
  for (let row = 0; row < table.locations.length; row++) {
    write(table, row);
    if (hits?.locations[row] === NO_HIT) out.ascii(','.repeat(hitNames.length));
    else if (hits) {
      out.uint8(COMMA);
      write(hits, row);
    }
    out.uint8(LINE_FEED);
  }
  return out.finish();
}
