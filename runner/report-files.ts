// Puts a report's files into the output folder.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { Store, TaskResult } from './store/store.js';
import { hashBytes } from './values.js';

const MOST_NAME_LETTERS = 60;
/** Lists what the last run wrote into a folder, as lines of hash and path. */
const LEDGER = '.written';

/** Names as any file system allows them, and distinct in any letter case. */
export function folderNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const letters = [...name.normalize().replace(/[^\p{L}\p{N}.=+-]+/gu, '_')].slice(0, MOST_NAME_LETTERS).join('');
    const plain = letters.replace(/^[.-]|\.$|^$/g, '_').replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '_$1');
    for (let number = 1; ; number++) {
      const numbered = number > 1 ? `${plain}~${number}` : plain;
      if (taken.size < taken.add(numbered.toLowerCase()).size) return numbered;
    }
  });
}

const staysInside = (path: string): boolean => path.split('/').every((part) => /^[^.\\:][^\\:]*$/.test(part));

function writeWhole(path: string, content: Uint8Array | string): string {
  const temporary = `${path}.${process.pid}.part`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, content);
  renameSync(temporary, path);
  return path;
}

/** An earlier run's files would pass for results of this one. Those that someone has edited since are left. */
function removeOutdated(folder: string, outputs: TaskResult['outputs']): void {
  const ledger = join(folder, LEDGER);
  const lines = existsSync(ledger) ? readFileSync(ledger, 'utf8').matchAll(/^(\w+) (.+)$/gm) : [];
  for (const [, hash, name] of lines) {
    const path = join(folder, name);
    if (name in outputs || !staysInside(name) || !existsSync(path) || hashBytes(readFileSync(path)) !== hash) continue;
    rmSync(path);
    for (let parent = dirname(path); readdirSync(parent).length === 0; parent = dirname(parent)) rmdirSync(parent);
  }
}

/** Returns the paths to show: each file, or the one folder. */
export function writeReport(store: Store, { outputs }: TaskResult, base: string, isFolder = false): string[] {
  const entries = Object.entries(outputs);
  if (!isFolder)
    return entries.map(([ending, hash]) => writeWhole(`${base}.${ending}`, readFileSync(store.objectPath(hash))));
  removeOutdated(base, outputs);
  for (const [name, hash] of entries) {
    if (!staysInside(name)) throw new Error(`A report may not write "${name}".`);
    writeWhole(join(base, name), readFileSync(store.objectPath(hash)));
  }
  writeWhole(join(base, LEDGER), entries.map(([name, hash]) => `${hash} ${name}\n`).join(''));
  return [base];
}
