import type { Flow } from './definition.ts';
import type { Problem } from './problems.ts';
import { didYouMean } from './suggest.ts';

export function checkVariants({ variants = [], steps }: Flow): Problem[] {
  const names = variants.map(({ name }) => name);
  const twice = names.flatMap((name, at) => {
    const message = `Two variants are called "${name}". Give each its own name.`;
    return names.indexOf(name) === at ? [] : [{ path: ['variants', at, 'name'], message }];
  });
  const unknown = steps.flatMap((step, index) =>
    (step.variants ?? []).flatMap((name, at) => {
      if (names.includes(name)) return [];
      const hint = didYouMean(name, names) || ' The flow has no such variant.';
      const message = `Step "${step.id}" belongs to the variant "${name}".${hint}`;
      return [{ path: ['steps', index, 'variants', at], message }];
    }),
  );
  return [...twice, ...unknown];
}
