import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { storeFile } from '../../blobs/file.ts';
import type { Ports } from '../../engine/ports.ts';
import { loadRun } from '../../engine/reading.ts';
import type { StartRequest } from '../../engine/request.ts';
import type { Flow } from '../../flow/definition.ts';
import { parametersOf, usesWhole, variablesOf, type Parameter } from '../../flow/inputs.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { takesAnyVariable } from '../../flow/variable-use.ts';
import { LongNumbers } from '../../tables/long-numbers.ts';
import { EXIT, ExitError } from './exit.ts';
import { requireFile, type LinkedFlow } from './flow-files.ts';
import { jsonArgument, objectArgument } from './json-argument.ts';
import { requireRun } from './store.ts';

export interface RequestOptions extends Pick<
  StartRequest,
  'variant' | 'delay' | 'priority' | 'timeout'
> {
  data: string;
  input?: string;
  file?: string[];
  var?: string[];
  from?: string;
  fromRun?: string;
  results?: string;
}

/** Turns the arguments of `millrace run` into what the engine starts. */
export async function requestFrom(
  linked: LinkedFlow,
  options: RequestOptions,
  ports: Ports,
): Promise<Omit<StartRequest, 'id'>> {
  const { variant, delay, priority, timeout, from: step, fromRun: run } = options;
  const results = objectArgument(options.results, '--results');
  const earlier = run === undefined ? undefined : await requireRun(ports, run, options.data);
  let input = earlier ? (await loadRun(ports.blobs, earlier)).given.input : {};
  const seen = new LongNumbers();
  if (options.input !== undefined) input = jsonArgument(options.input, '--input', seen);
  return {
    ...{ ...linked, variant, delay, priority, timeout },
    input: await withFiles(input, options.file, linked.flow, ports),
    variables: variablesFrom(options.var, linked.flow, ports),
    longNumbers: [seen.record ?? []].flat(),
    from: (run ?? step ?? results) === undefined ? undefined : { run, step, results },
  };
}

async function withFiles(given: Json, files: string[] | undefined, flow: Flow, { blobs }: Ports) {
  let input = given;
  const known = parametersOf(flow, 'input');
  for (const [name, file] of pairs(files, '--file', known, usesWhole(flow, 'input'))) {
    if (!isObject(input))
      throw new ExitError(EXIT.usage, 'With --file, --input must be an object.');
    await requireFile(file);
    input = { ...input, [name]: await storeFile(blobs, basename(file), createReadStream(file)) };
  }
  return input;
}

/** Each is text, unless a flow declares it to be something else. */
function variablesFrom(given: string[] | undefined, flow: Flow, { catalogue }: Ports) {
  const known = variablesOf(flow, catalogue);
  const values = pairs(given, '--var', known, takesAnyVariable(flow, catalogue)).map(
    ([name, text]) => {
      const type = known.find((each) => each.name === name)?.schema.type ?? 'string';
      return [name, type === 'string' ? text : jsonArgument(text, `--var ${name}`)] as const;
    },
  );
  return Object.fromEntries(values);
}

/** A misspelt name is refused, since the run would otherwise go ahead on the default. */
function pairs(given: string[] = [], flag: string, parameters: Parameter[], takesAny: boolean) {
  const known = parameters.map(({ name }) => name);
  return given.map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined || value === undefined) {
      throw new ExitError(
        EXIT.usage,
        `${flag} needs a name, as in ${flag} ${known[0] ?? 'NAME'}=${pair}`,
      );
    }
    if (known.length > 0 && !known.includes(name) && !takesAny) {
      const hint =
        didYouMean(name, known) || ` It takes ${known.map((each) => `"${each}"`).join(', ')}.`;
      throw new ExitError(EXIT.usage, `${flag}: the flow takes nothing called "${name}".${hint}`);
    }
    return [name, value] as const;
  });
}
