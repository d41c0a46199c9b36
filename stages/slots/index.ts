import type { Stage } from '../../runner/stage.js';
import { allocate } from './allocate/allocate.stage.js';

// prettier-ignore
export const slotStages: Stage[] = [
  allocate,
];
