/** `npm run bench -- [--only PATTERN] [--runs N] [--stages] [--quick]`. The method is in docs/performance.md. */
import { parseArgs } from 'node:util';
import { benchBooleans } from './booleans.mjs';
import { benchCellBooleans } from './cell-booleans.mjs';
import { benchCut } from './cut.mjs';
import { benchEditor } from './editor.mjs';
import { benchFractions } from './fractions.mjs';
import { benchKernels } from './kernels.mjs';
import { benchLoading } from './loading.mjs';
import { benchProbe } from './probe.mjs';
import { benchRemap } from './remap.mjs';
import { benchSets } from './sets.mjs';

const { values } = parseArgs({
  options: {
    only: { type: 'string', default: '' },
    runs: { type: 'string', default: '5' },
    stages: { type: 'boolean' },
    quick: { type: 'boolean' },
  },
});
const options = { ...values, only: new RegExp(values.only), runs: Number(values.runs) };
await benchBooleans(options);
await benchFractions(options);
await benchKernels(options);
await benchRemap(options);
await benchCut(options);
await benchCellBooleans(options);
await benchSets(options);
await benchProbe(options);
await benchLoading(options);
await benchEditor(options);
