export const JOB_ENDING = '.mesh.json';

export function isJobFileName(name: string): boolean {
  return name.toLowerCase().endsWith(JOB_ENDING);
}
