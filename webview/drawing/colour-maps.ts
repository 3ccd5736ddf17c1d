/** The scales of colour for fields. All can be read with the common kinds of colour blindness. */

export interface ColourMap {
  title: string;
  /** It has a pale middle, for values of both signs. */
  diverging: boolean;
  /** From the low end to the high one, evenly spaced. */
  stops: string[];
  /** For values that are not finite: far from every stop. */
  unknown: string;
}

export const STOPS = 9;

function colourMap(title: string, diverging: boolean, stops: string, unknown: string): ColourMap {
  return { title, diverging, stops: stops.split(' ').map((hex) => `#${hex}`), unknown };
}

/** The sequential ones are sampled from Matplotlib's; the diverging ones are ColorBrewer's RdBu and PuOr. */
export const COLOUR_MAPS = [
  colourMap('Viridis', false, '440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725', '#ff3355'),
  colourMap('Cividis', false, '00224e 1a386f 434e6c 61656f 7d7c78 9b9476 bcae6c dec958 fee838', '#ff3355'),
  colourMap('Plasma', false, '0d0887 4c02a1 7e03a8 aa2395 cc4778 e66c5c f89540 fdc527 f0f921', '#7ff5e6'),
  colourMap('Blue to red', true, '2166ac 4393c3 92c5de d1e5f0 f7f7f7 fddbc7 f4a582 d6604d b2182b', '#ffe100'),
  colourMap('Purple to orange', true, '542788 8073ac b2abd2 d8daeb f7f7f7 fee0b6 fdb863 e08214 b35806', '#00594d'),
];

let chosen = COLOUR_MAPS[0];
const listeners: (() => void)[] = [];

/** Like the theme, it holds for the whole page. */
export function currentMap(): ColourMap {
  return chosen;
}

export function chooseMap(title: string): void {
  chosen = COLOUR_MAPS.find((map) => map.title === title) ?? chosen;
  for (const listener of listeners) listener();
}

/** For the picture's memory. */
export const mapChoice = {
  get saved(): string {
    return chosen.title;
  },
  restore: chooseMap,
};

export function onMapChange(listener: () => void): void {
  listeners.push(listener);
}

export function gradientOf({ stops }: ColourMap): string {
  return `linear-gradient(to right, ${stops.join(', ')})`;
}
