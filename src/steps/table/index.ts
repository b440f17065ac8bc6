import type { StepType } from '../../engine/step-type.ts';
import { filterStep } from './filter.ts';
import { groupStep } from './group.ts';
import { readStep } from './read.ts';
import { rowsStep } from './rows.ts';
import { writeStep } from './write.ts';

export const tableSteps: StepType[] = [readStep, filterStep, groupStep, rowsStep, writeStep];
