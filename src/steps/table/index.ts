import type { StepType } from '../../engine/step-type.ts';
import { appendStep } from './append.ts';
import { chartStep } from './chart.ts';
import { compareStep } from './compare.ts';
import { computeStep } from './compute.ts';
import { dedupeStep } from './dedupe.ts';
import { filterStep } from './filter.ts';
import { groupStep } from './group.ts';
import { joinStep } from './join.ts';
import { limitStep } from './limit.ts';
import { pivotStep, unpivotStep } from './pivot.ts';
import { readStep } from './read.ts';
import { rowsStep } from './rows.ts';
import { selectStep } from './select.ts';
import { sortStep } from './sort.ts';
import { writeStep } from './write.ts';

export const tableSteps: StepType[] = [
  readStep,
  filterStep,
  selectStep,
  computeStep,
  sortStep,
  limitStep,
  dedupeStep,
  groupStep,
  pivotStep,
  unpivotStep,
  joinStep,
  appendStep,
  compareStep,
  chartStep,
  rowsStep,
  writeStep,
];
