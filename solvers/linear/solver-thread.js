// Stands in for dist/solver-thread.js when the source runs unbundled, as in tests.
import { runBundled } from '../../scripts/run-bundled.mjs';

await runBundled(new URL('thread.ts', import.meta.url));
