import type { StageOrReport } from '../../runner/stage.js';
import { readNetwork } from './read/read.stage.js';

// prettier-ignore
export const networkStages: StageOrReport[] = [
  readNetwork,
];
