import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { storeFile } from '../../blobs/file.ts';
import type { StartRequest } from '../../engine/request.ts';
import type { Ports } from '../../engine/ports.ts';
import type { Flow } from '../../flow/definition.ts';
import { messageOf } from '../../flow/errors.ts';
import { readFlowFile } from '../../flow/file.ts';
import { parametersOf, usesWhole, type ParameterKind } from '../../flow/inputs.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { InvalidFlowError } from '../../flow/problems.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { parseExactJson } from '../../tables/exact-json.ts';
import { EXIT, ExitError } from './exit.ts';

export interface RequestOptions {
  input?: string;
  file?: string[];
  var?: string[];
}

/** Turns the arguments of `millrace run` into what the engine starts. */
export async function requestFrom(
  path: string,
  options: RequestOptions,
  { blobs, catalogue }: Ports,
): Promise<Omit<StartRequest, 'id'>> {
  await requireFile(path);
  const flow = runnableFlow(path, await readFile(path), catalogue);

  let input = parseInput(options.input ?? '{}');
  for (const [name, file] of pairs(options.file, '--file', flow, 'input')) {
    if (!isObject(input))
      throw new ExitError(EXIT.usage, 'With --file, --input must be an object.');
    await requireFile(file);
    input = { ...input, [name]: await storeFile(blobs, basename(file), createReadStream(file)) };
  }
  const variables = pairs(options.var, '--var', flow, 'variables').map(
    ([name, text]) => [name, variableFrom(flow, name, text)] as const,
  );
  return { flow, input, variables: Object.fromEntries(variables) };
}

function runnableFlow(path: string, bytes: Uint8Array, catalogue: Ports['catalogue']): Flow {
  try {
    const { flow, problems } = readFlowFile(bytes, catalogue);
    if (problems.length > 0) throw new InvalidFlowError(problems);
    return flow;
  } catch (error) {
    if (!(error instanceof InvalidFlowError)) throw error;
    throw new ExitError(EXIT.usage, `${path} cannot run.\n${error.message}`);
  }
}

async function requireFile(path: string): Promise<void> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new ExitError(EXIT.notFound, `There is no file ${path}.`);
  if (found.isDirectory()) throw new ExitError(EXIT.usage, `${path} is a folder, not a file.`);
}

function parseInput(text: string, flag = '--input'): Json {
  try {
    return parseExactJson(text);
  } catch (error) {
    throw new ExitError(EXIT.usage, `${flag} is not valid JSON: ${messageOf(error)}`);
  }
}

/** Text, unless the flow declares the variable to be something else. */
function variableFrom(flow: Flow, name: string, text: string): Json {
  const type = parametersOf(flow, 'variables').find((each) => each.name === name)?.schema.type;
  return type === undefined || type === 'string' ? text : parseInput(text, `--var ${name}`);
}

/** A misspelt name is refused, since the run would otherwise go ahead on the default. */
function pairs(given: string[] = [], flag: string, flow: Flow, kind: ParameterKind) {
  const known = parametersOf(flow, kind).map(({ name }) => name);
  return given.map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined || value === undefined) {
      throw new ExitError(
        EXIT.usage,
        `${flag} needs a name, as in ${flag} ${known[0] ?? 'NAME'}=${pair}`,
      );
    }
    if (known.length > 0 && !known.includes(name) && !usesWhole(flow, kind)) {
      const hint =
        didYouMean(name, known) || ` It takes ${known.map((each) => `"${each}"`).join(', ')}.`;
      throw new ExitError(EXIT.usage, `${flag}: the flow takes nothing called "${name}".${hint}`);
    }
    return [name, value] as const;
  });
}
