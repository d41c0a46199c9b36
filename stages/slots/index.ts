import type { Stage } from '../../runner/stage.js';
import { allocate } from './allocate/allocate.stage.js';
import { read } from './read/read.stage.js';

// prettier-ignore
export const slotStages: Stage[] = [
  read,
  allocate,
];
