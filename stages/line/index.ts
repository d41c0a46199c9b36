import type { Stage } from '../../runner/stage.js';
import { lineSupplements } from './supplements.stage.js';

export const lineStages: Stage[] = [lineSupplements];
