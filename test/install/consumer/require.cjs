const { inspect, readMesh } = require('exact-mesh');

readMesh('result.obj')
  .then(inspect)
  .then(({ report }) => console.log(`closed ${report.closed}`));
