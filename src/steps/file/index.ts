import type { StepType } from '../../engine/step-type.ts';
import { base64Step, createStep } from './content.ts';
import { textStep } from './text.ts';

export const fileSteps: StepType[] = [textStep, createStep, base64Step];
