import { singleThreadContext } from '../../src/geometry/runtime/context';
import { findOperation } from '../../src/operations/list';
import { runJob } from '../../src/operations/run-job';

const context = singleThreadContext();

/** Runs an operation on meshes as the library does, but from the source and on this thread. */
export function run(operation, meshes, { precision = 'float64', ...options } = {}) {
  const inputs = meshes.map((mesh, i) => ({ name: `input ${i + 1}`, mesh }));
  const job = { operation, inputs, options, precision, data: true };
  const { report, data } = context.arena.scope(() => runJob(findOperation(operation), job, context));
  return { report, ...data, codes: report.warnings.map(({ code }) => code) };
}

/** The same, saved under a name. `bytes` is the named file. */
export function runAndSave(operation, meshes, options, name, ascii = false) {
  const inputs = meshes.map((mesh, i) => ({ name: `input ${i + 1}`, mesh }));
  const job = { operation, inputs, options, save: { name, ascii } };
  const { report, file, companions } = context.arena.scope(() => runJob(findOperation(operation), job, context));
  return {
    report,
    bytes: new Uint8Array(Buffer.concat(file)),
    companions,
    codes: report.warnings.map(({ code }) => code),
  };
}
