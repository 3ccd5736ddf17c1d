import { subtract, writeMesh } from 'exact-mesh';

const corner = { positions: [0, 0, 0, 6, 0, 0, 0, 6, 0, 0, 0, 6], triangles: [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3] };
const { mesh, report } = await subtract([corner, { ...corner, placement: '@scale=0.5' }]);
await writeMesh('result.obj', mesh);
console.log(`volume ${report.volume}`);
