// Runs a thread from its source, since Node 20 reads no TypeScript.
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';

const installedPackages = {
  name: 'installed-packages',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^(highs|glpk\.js)/ }, ({ path }) => ({ path: import.meta.resolve(path), external: true })),
};

export async function runBundled(entry) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
    plugins: [installedPackages],
  });
  await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
