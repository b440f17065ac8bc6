import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { StepFailure } from '../../engine/outcomes.ts';
import type { Catalogue } from '../../engine/step-type.ts';
import { messageOf } from '../../flow/errors.ts';
import { toStepType, type StepTypeDefinition } from '../../library/step-types.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { EXIT, ExitError } from './exit.ts';
import { requireFile } from './flow-files.ts';

/** A module may export other things too. What has a path for its name is meant as a step type. */
function isMeantAsType(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || !('name' in value)) return false;
  return 'run' in value || String(value.name).startsWith('/');
}

async function definitionsIn(path: string): Promise<Set<unknown>> {
  const module = (await import(/* @vite-ignore */ pathToFileURL(resolve(path)).href)) as object;
  const definitions = new Set(Object.values(module).flat().filter(isMeantAsType));
  if (definitions.size > 0) return definitions;
  throw new Error(
    `It exports no step type. Write: export default [{ name: '/my/step', run(input) { … } }]`,
  );
}

/** The module may import another installation of Millrace than the one that runs it. */
function asOurs(error: unknown): never {
  const isForeign = error instanceof Error && error.name === 'StepFailure' && 'options' in error;
  throw isForeign ? new StepFailure(error.message, (error as StepFailure).options) : error;
}

/** The built-in step types, and those that the modules of `--steps` export. */
export async function catalogueWith(modules: string[] = []): Promise<Catalogue> {
  const all = new Map(catalogue);
  for (const path of modules) {
    await requireFile(path);
    try {
      for (const definition of await definitionsIn(path)) {
        const type = toStepType(definition as StepTypeDefinition);
        if (all.has(type.name)) throw new Error(`There is already a step type "${type.name}".`);
        all.set(type.name, { ...type, run: (...given) => type.run(...given).catch(asOurs) });
      }
    } catch (error) {
      throw new ExitError(EXIT.usage, `--steps ${path} cannot be used. ${messageOf(error)}`);
    }
  }
  return all;
}

/** A module may hold a connection or a timer open, which must not keep the finished command alive. */
export function exitDespite(modules: string[] = []): void {
  if (modules.length === 0) return;
  const exitOnceWritten = () =>
    process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  setTimeout(exitOnceWritten, 500).unref();
}
