import { storeFile } from '../../../blobs/file.ts';
import { readDocument } from '../../../documents/pages.ts';
import { flowOf, World } from '../../../engine/testing/world.ts';
import { documentSteps } from '../index.ts';

export function documentWorld(types = documentSteps) {
  const world = new World();
  world.types.push(...types);
  world.boot();
  return world;
}

export const store = (world, content, name = 'file') =>
  storeFile(world.blobs, name, Buffer.from(content));

export const flowWith = (step, input, more = {}) =>
  flowOf([{ id: 'step', component: `/document/${step}`, input, ...more }], { $step: 'step' });

/** The step's result. Its failure is thrown. */
export async function resultOf(world, step, input) {
  const { output, error } = await world.run(flowWith(step, input), { id: crypto.randomUUID() });
  if (error) throw new Error(error.message);
  return output;
}

/** A document with its `markdown`, and that cut into `pages`. */
export async function opened(world, handle) {
  const { markdown, starts } = await readDocument(world.blobs, handle);
  const pages = starts.map((start, at) => markdown.slice(start, starts[at + 1]).trim());
  return { ...handle, markdown, pages };
}

export async function convert(content, { name = 'file', ...input } = {}) {
  const world = documentWorld();
  const file = await store(world, await content, name);
  const converted = await opened(world, await resultOf(world, 'convert', { file, ...input }));
  return { ...converted, journal: JSON.stringify(world.journal.commits) };
}

export const markdownOf = async (content, options = {}) =>
  (await convert(content, options)).markdown.trimEnd();
