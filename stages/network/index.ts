import type { StageOrReport } from '../../runner/stage.js';

// prettier-ignore
export const networkStages: StageOrReport[] = [
];
