/** Which columns of a table a header calls x, y and z. */

/** For each axis, its names from the surest to the least sure. */
const AXIS_NAMES = [
  ['x', 'points0', 'easting', 'east', 'longitude', 'lon', 'px', 'e'],
  ['y', 'points1', 'northing', 'north', 'latitude', 'lat', 'py', 'n'],
  ['z', 'points2', 'elevation', 'elev', 'height', 'altitude', 'alt', 'pz', 'h'],
];

/** What may stand beside an axis, as in "pos_x", "x-coordinate" or "X mm". "normal_x" is something else. */
const FILLER = /^(pos(ition)?|point|pt|co(ord(inate)?s?)?|vertex|node|loc(ation)?|value|[mcuµk]?m|in(ch)?|ft)$/;
const BRACKETS = /\([^()]*\)|\[[^[\]]*\]/g;

function bareName(name: string): string {
  const spaced = name.replace(BRACKETS, ' ').replace(/(?<=[a-z]{2})(?=[XYZ]$)/, ' ');
  const words = spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  return words.filter((word) => !FILLER.test(word)).join('');
}

/** The words of a header that blanks separate. A unit in brackets is no column. */
export function headerWords(fields: string[]): string[] {
  return (
    fields
      .join(' ')
      .replace(BRACKETS, ' ')
      .match(/[^\s,;|]+/g) ?? []
  );
}

export interface NamedAxes {
  /** The columns of x and y, and of z if there is one. */
  axes: number[];
  /** An axis that several columns claim. */
  repeated?: string;
}

export function namedAxes(names: string[]): NamedAxes | undefined {
  const bare = names.map(bareName);
  const found = AXIS_NAMES.map((known) => known.find((name) => bare.includes(name)));
  if (found[0] === undefined || found[1] === undefined) return undefined;
  const chosen = found.filter((name) => name !== undefined);
  return {
    axes: chosen.map((name) => bare.indexOf(name)),
    repeated: chosen.find((name) => bare.indexOf(name) !== bare.lastIndexOf(name)),
  };
}
