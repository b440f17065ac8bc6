import type { Flow } from '../../flow/definition.ts';
import { HANDLER, isUnimplemented } from '../../flow/handler-steps.ts';
import type { JsonObject } from '../../flow/json.ts';
import { schemaOfValue } from './flow-schemas.ts';
import { ownComponentsOf } from './reading.ts';
import type { SchemaTypes } from './schema-types.ts';
import { block, docComment, propertyKey, type Names } from './source-text.ts';

/** The interface of one handler, and its line among the options of the service. */
export interface HandlerType {
  declaration: string;
  member: string;
  required: boolean;
}

const STEP = 'step: millrace.StepTypeContext';
const method = (name: string, parameters: string[], result: string) =>
  `${name}: (\n${parameters.map((each) => `  ${each},\n`).join('')}) => millrace.Eventually<${result}>;`;

/** For the Handler steps. One that has code of its own runs that unless it is given a handler. */
export function stepHandlers({ steps }: Flow, context: string, names: Names): HandlerType[] {
  const parameters = [`context: ${context}`, STEP];
  const body = block([
    method('execute', parameters, `millrace.ContextChanges<${context}>`),
    method('status?', parameters, `millrace.HandlerStatus<Partial<${context}>>`),
  ]);
  return steps
    .filter(({ component, input }) => component === HANDLER && 'source' in Object(input))
    .map((step) => {
      const [name, required] = [names.ofStep(step.id, 'Handler'), isUnimplemented(step)];
      const comment = docComment(`Does the step "${step.id}".`, step.metadata?.description);
      return {
        declaration: `${comment}export interface ${name} extends millrace.StepHandler<${context}> ${body}`,
        member: `${propertyKey(step.id)}${required ? '' : '?'}: ${name};`,
        required,
      };
    });
}

/** For the components that are not built in. The type of an input is read off the steps. */
export function componentHandlers(
  flow: Flow,
  inputSchema: JsonObject,
  names: Names,
  types: SchemaTypes,
): HandlerType[] {
  return [...ownComponentsOf(flow)].map(([component, uses]) => {
    const [name, input] = [names.ofStep(component, 'Handler'), names.ofStep(component, 'Input')];
    const anyOf = uses.map(({ operation, within }) =>
      schemaOfValue(operation.input ?? {}, within === flow ? inputSchema : {}),
    );
    types.declare(input, { anyOf }, `What the flow gives to ${component}.`, inputSchema);
    const parameters = [`input: ${input}`, STEP];
    const body = block([
      method('execute', parameters, 'unknown'),
      method('status?', [...parameters, 'ticket: unknown'], 'millrace.HandlerStatus<unknown>'),
    ]);
    const comment = docComment(`Does the work of the component ${component}.`);
    return {
      declaration: `${comment}export interface ${name} extends millrace.ComponentHandler<${input}> ${body}`,
      member: `${propertyKey(component)}: ${name} | "registered";`,
      required: true,
    };
  });
}
