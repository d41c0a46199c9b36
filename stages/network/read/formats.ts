import { readHead } from '../../../tables/read/text.js';
import type { Draft } from './draft.js';
import type { Format, ReadParams } from './params.js';

export function formatOf(files: ReadParams['path']): Format {
  // Whatever the encoding, JSON has a bracket before any letter, digit or comment.
  if (files.file) return /^[^\w#]*[{[]/.test(readHead(files.file, 256).toString('latin1')) ? 'netzgrafik' : 'pesplib';
  if (Object.keys(files).some((member) => /-periodic$|^basis\//.test(member))) return 'lintim';
  return files.activities && !files.events && !files.config ? 'pesplib' : 'timpasslib';
}

export async function readDraft(format: Format, params: ReadParams): Promise<Draft> {
  if (format === 'netzgrafik') return (await import('./netzgrafik/netzgrafik.js')).readNetzgrafik(params);
  if (format === 'pesplib') return (await import('./pesplib.js')).readPesplib(params);
  return (await import('./lintim.js')).readLintim(format, params);
}
