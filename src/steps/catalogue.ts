import { catalogueOf } from '../engine/step-type.ts';
import { code } from './code/code.ts';
import { handler } from './code/handler.ts';
import { dateSteps } from './date/index.ts';
import { documentSteps } from './document/index.ts';
import { fileSteps } from './file/index.ts';
import { flowSteps } from './flow/index.ts';
import { htmlSteps } from './html/index.ts';
import { request } from './http/request.ts';
import { stepflowSteps } from './stepflow/index.ts';
import { tableSteps } from './table/index.ts';
import { valueSteps } from './values/index.ts';
import { xmlSteps } from './xml/index.ts';
import { zipSteps } from './zip/index.ts';

export const catalogue = catalogueOf([
  ...tableSteps,
  ...documentSteps,
  ...fileSteps,
  ...zipSteps,
  ...valueSteps,
  ...dateSteps,
  ...xmlSteps,
  ...htmlSteps,
  code,
  handler,
  ...flowSteps,
  request,
  ...stepflowSteps,
]);
