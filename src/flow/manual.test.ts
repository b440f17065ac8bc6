import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { catalogue } from '../steps/catalogue.ts';
import { readFlowFile } from './file.ts';

const pages = readdirSync('docs').filter((name) => name.endsWith('.md'));
const examples = pages.flatMap((page) =>
  [...readFileSync(`docs/${page}`, 'utf8').matchAll(/```yaml\n(millrace: 1\n.*?)```/gs)].map(
    ([, text], at) => [page, at + 1, text],
  ),
);

it.each(examples)('the manual has a sound flow in %s, example %i', (_page, _number, text) => {
  expect(readFlowFile(new TextEncoder().encode(text), catalogue).problems).toEqual([]);
});
