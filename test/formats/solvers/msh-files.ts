/** Writes .msh files in every version and encoding, independently of the product's writer. */

export const ENCODINGS = [2.2, 4, 4.1].flatMap((version) =>
  [undefined, 'LE', 'BE'].map((order) => ({ version, order })),
);

const VOLUME_TYPES = { 4: 4, 5: 7, 6: 6, 8: 5 };

export const volumeBlock = (nodes, more = {}) => ({
  dimension: 3,
  type: VOLUME_TYPES[nodes.length],
  elements: [nodes],
  ...more,
});

function numbersOf({ order, sizeBytes = 8 }) {
  const packer =
    (length, method, convert = Number) =>
    (...values) =>
      Buffer.concat(
        values.map((value) => {
          if (!order) return Buffer.from(`${value} `);
          const bytes = Buffer.alloc(length);
          bytes[method + order](convert(value));
          return bytes;
        }),
      );
  const int = packer(4, 'writeInt32');
  return {
    int,
    size: sizeBytes === 4 ? int : packer(8, 'writeBigUInt64', BigInt),
    real: packer(8, 'writeDouble'),
    end: order ? '' : '\n',
  };
}

const section = (name, ...pieces) => [`$${name}\n`, pieces, `\n$End${name}\n`];

function version2({ points, blocks, tagOf, parametric }, { int, real, end }, binary) {
  const nodes = points.map((p, i) => [
    int(tagOf(i)),
    real(...p),
    parametric ? [int(i % 4, 1), real(...[[], [0.5], [0.5, 2], []][i % 4])] : [],
    end,
  ]);
  let tag = 0;
  const elements = blocks.flatMap(({ type, elements, physicals = [0], entity }) =>
    elements.flatMap((corners) =>
      physicals.map((physical) => [
        binary ? int(type, 1, 4, ++tag) : int(++tag, type, 4),
        int(physical, entity, 1, 2, ...corners.map(tagOf)),
        end,
      ]),
    ),
  );
  return [
    section(parametric ? 'ParametricNodes' : 'Nodes', `${points.length}\n`, nodes),
    section('Elements', `${elements.length}\n`, elements),
  ];
}

function version4({ points, blocks, tagOf, parametric }, { int, size, real, end }, latest) {
  const tags = latest ? size : int;
  const totals = (count, total) => [size(count, total, ...(latest ? [1, total] : [])), end];
  const heading = (dimension, entity, kind, count) => [
    int(...(latest ? [dimension, entity] : [entity, dimension]), kind),
    size(count),
    end,
  ];
  const byDimension = [0, 1, 2, 3].map((d) => blocks.filter(({ dimension }) => dimension === d));
  const entities = byDimension.flat().map(({ dimension, entity, physicals = [] }) => [
    [int(entity), real(...Array(latest && dimension === 0 ? 3 : 6).fill(0))],
    [size(physicals.length), int(...physicals), dimension > 0 ? [size(1), int(-1)] : [], end],
  ]);
  const place = (p) => [real(...p, ...(parametric ? [0.5, 2] : [])), end];
  const nodes = latest
    ? [points.map((_, i) => [size(tagOf(i)), end]), points.map(place)]
    : points.map((p, i) => [int(tagOf(i)), place(p)]);
  let tag = 0;
  const elements = blocks.map(({ dimension, entity, type, elements }) => [
    heading(dimension, entity, type, elements.length),
    elements.map((corners) => [tags(++tag, ...corners.map(tagOf)), end]),
  ]);
  return [
    section('Entities', size(...byDimension.map((list) => list.length)), end, entities),
    section('Nodes', totals(1, points.length), heading(2, 1, Number(parametric), points.length), nodes),
    section('Elements', totals(blocks.length, tag), elements),
  ];
}

/** A view's rows are a tag and its values; for $ElementNodeData, a tag, a node count and the values. */
export function mshFile(
  encoding,
  { points, blocks, names = [], views = [], tagOf = (i) => i + 1, parametric = false },
) {
  const { version, order, sizeBytes = 8 } = encoding;
  const numbers = numbersOf(encoding);
  const { int, real, end } = numbers;
  const model = { points, tagOf, parametric, blocks: blocks.map((block, i) => ({ entity: i + 1, ...block })) };
  const pieces = [
    section(
      'MeshFormat',
      `${version} ${order ? 1 : 0} ${version === 4.1 ? sizeBytes : 8}`,
      order ? ['\n', int(1)] : [],
    ),
    section('Comments', 'Costs $5.\n$Nodes are below'),
    section(
      'PhysicalNames',
      names.length,
      names.map(([dimension, tag, name]) => `\n${dimension} ${tag} "${name}"`),
    ),
    version < 4 ? version2(model, numbers, order) : version4(model, numbers, version > 4),
    section('Periodic', int(0)),
    views.map(({ kind, name, step = 0, components = 1, rows }) => {
      const labels = kind === 'ElementNodeData' ? 2 : 1;
      const body = rows.map((row) => [int(...row.slice(0, labels)), real(...row.slice(labels)), end]);
      return section(kind, `1\n"${name}"\n1\n${step / 2}\n3\n${step}\n${components}\n${rows.length}\n`, body);
    }),
  ];
  return Buffer.concat(
    pieces.flat(Infinity).map((piece) => (Buffer.isBuffer(piece) ? piece : Buffer.from(String(piece)))),
  );
}
