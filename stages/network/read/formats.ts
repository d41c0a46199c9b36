import type { Draft } from './draft.js';
import type { Format, ReadParams } from './params.js';

export function formatOf(files: ReadParams['path']): Format {
  if (files.file) return 'pesplib';
  return Object.keys(files).some((member) => /-periodic$|^basis\//.test(member)) ? 'lintim' : 'timpasslib';
}

export async function readDraft(format: Format, params: ReadParams): Promise<Draft> {
  if (format === 'pesplib') return (await import('./pesplib.js')).readPesplib(params);
  return (await import('./lintim.js')).readLintim(format, params);
}
