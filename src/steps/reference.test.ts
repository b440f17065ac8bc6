import { expect, it } from 'vitest';
import { catalogue } from './catalogue.ts';
import { flowJsonSchema, stepReference } from './reference.ts';

it('matches the published step reference', async () => {
  await expect(stepReference(catalogue)).toMatchFileSnapshot('../../docs/steps.md');
});

it('matches the published JSON Schema of flow files', async () => {
  await expect(flowJsonSchema()).toMatchFileSnapshot('../../public/flow.schema.json');
});
