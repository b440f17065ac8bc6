import type { StepType } from '../../engine/step-type.ts';
import { textStep } from './text.ts';

export const fileSteps: StepType[] = [textStep];
