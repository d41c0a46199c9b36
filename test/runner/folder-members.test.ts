import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { InputFiles } from '../../runner/pipeline/input-files.js';
import { inputFolder } from '../../runner/stage.js';
import { FileHashes } from '../../runner/store/file-hashes.js';
import { scratchFolder } from '../support/scratch.js';

const folder = inputFolder(['stops', 'running-times', 'basis/config']);

async function namesIn(written: string | Record<string, string>, ...files: string[]) {
  const root = scratchFolder(Object.fromEntries(files.map((file) => [file, file])));
  const found: any = await new InputFiles([root], new FileHashes()).resolve(folder.parse(written), () => ({
    file: 'p.yaml',
  }));
  return Object.fromEntries(Object.keys(found).map((member) => [member, basename(found[member].path)]));
}

test('finds the known files whatever their case and ending, and no others', async () => {
  expect(
    await namesIn('.', 'Stops.CSV', 'Running times.xlsx', 'Basis/Config.cnf', 'notes.csv', 'stops.csv.bak'),
  ).toEqual({
    stops: 'Stops.CSV',
    'running-times': 'Running times.xlsx',
    'basis/config': 'Config.cnf',
  });
});

test('takes one file, or a file in the place of a member', async () => {
  expect(await namesIn('all.json', 'all.json')).toEqual({ file: 'all.json' });
  expect(
    await namesIn({ folder: 'base', stops: 'more.csv' }, 'more.csv', 'base/stops.csv', 'base/running-times.csv'),
  ).toEqual({
    stops: 'more.csv',
    'running-times': 'running-times.csv',
  });
});

test.each([
  [['stops.csv', 'stops.xlsx'], /only one can be read/],
  [['stops.csv', 'runing-times.csv'], /runing-times.csv, which is not read under that name/],
  [['notes.csv'], /holds none of the files/],
])('refuses a folder with %j', async (files, message) => {
  await expect(namesIn('.', ...files)).rejects.toThrow(message);
});
