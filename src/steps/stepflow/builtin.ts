import { z } from 'zod';
import { defineStep, type StepType } from '../../engine/step-type.ts';

type Builtin<Input extends z.ZodType> = Omit<StepType<Input>, 'name' | 'aliases' | 'family'> & {
  family?: string;
};

/** Declares a step under the three names by which Stepflow files call it. */
export function defineBuiltin<Input extends z.ZodType>(name: string, type: Builtin<Input>) {
  return defineStep({
    name: `/builtin/${name}`,
    aliases: [`/${name}`, name],
    family: 'Stepflow',
    ...type,
  });
}

/** To Stepflow, an optional input that is null is one that was left out. */
export const optional = <T extends z.ZodType>(schema: T) =>
  z.preprocess((value) => value ?? undefined, schema.optional()).optional();

/** Some of Stepflow's tools write a blob's id with its algorithm in front. */
export const withoutAlgorithm = (id: unknown) =>
  typeof id === 'string' ? id.replace(/^sha256:(?=[0-9a-f]{64}$)/, '') : id;
