import type { StepType } from '../../engine/step-type.ts';
import { hashStep } from './hash.ts';
import { setStep } from './set.ts';
import { templateStep } from './template.ts';

export const valueSteps: StepType[] = [setStep, templateStep, hashStep];
