import type { Catalogue } from '../engine/step-type.ts';
import { code } from './code/code.ts';
import { fileSteps } from './file/index.ts';
import { wait } from './flow/wait.ts';
import { request } from './http/request.ts';
import { tableSteps } from './table/index.ts';

export const catalogue: Catalogue = new Map(
  [...tableSteps, ...fileSteps, code, wait, request].map((type) => [type.name, type]),
);
