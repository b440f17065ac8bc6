import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { StartRequest } from '../../engine/request.ts';
import type { Catalogue } from '../../engine/step-type.ts';
import type { Flow } from '../../flow/definition.ts';
import { readFlowFile, type FlowFile } from '../../flow/file.ts';
import { InvalidFlowError } from '../../flow/problems.ts';
import { renameCalls } from '../../flow/rename-calls.ts';
import { linkFlows, missingFlows } from '../../flow/sub-flows.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { EXIT, ExitError } from './exit.ts';

export const FLOW_EXTENSIONS = ['.yaml', '.yml', '.json'];

export type LinkedFlow = Required<Pick<StartRequest, 'flow' | 'flowKey' | 'folder'>> &
  Pick<StartRequest, 'flowKeys'>;

export async function requireFile(path: string): Promise<void> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new ExitError(EXIT.notFound, `There is no file ${path}.`);
  if (found.isDirectory()) throw new ExitError(EXIT.usage, `${path} is a folder, not a file.`);
}

/**
 * Reads a flow file and every file that it calls. Two files may mean different flows by one name,
 * so each call is renamed to its file's path from the first file's folder.
 */
export async function loadFlow(
  path: string,
  catalogue: Catalogue,
  caution?: (text: string) => void,
): Promise<LinkedFlow> {
  await requireFile(path);
  // A pipe has no real path, and lies in no folder.
  const root = await realpath(path).catch(() => resolve(basename(path)));
  const folder = dirname(root);
  const nameOf = (file: string) => `./${relative(folder, file).replaceAll(sep, '/')}`;
  const called = new Map<string, Flow>();
  const flowKeys: Record<string, string> = {};
  const wanted = new Set<string>();

  async function read(file: string, shown: string): Promise<Flow> {
    const { flow, cautions = [] } = runnableFlow(shown, await readFile(shown), catalogue);
    for (const text of cautions) caution?.(`${shown}: ${text}`);
    const names = new Map<string, string>();
    for (const name of missingFlows(flow, catalogue)) {
      const found = await findCalled(name, dirname(file), shown, flow);
      wanted.add(found);
      names.set(name, nameOf(found));
    }
    return renameCalls(flow, catalogue, (name) => names.get(name) ?? name) as Flow;
  }

  const flow = await read(root, path);
  // The set grows as it is read, and holds each file once, so flows may call each other.
  for (const file of wanted) {
    const { test, examples, ...rest } = await read(file, relative('', file));
    called.set(nameOf(file), rest);
    flowKeys[nameOf(file)] = rest.name ?? file;
  }
  return {
    flow: linkFlows(flow, catalogue, (name) => called.get(name)),
    flowKey: flow.name ?? root,
    folder,
    ...(wanted.size > 0 && { flowKeys }),
  };
}

function runnableFlow(path: string, bytes: Uint8Array, catalogue: Catalogue): FlowFile {
  try {
    const file = readFlowFile(bytes, catalogue, (read) => missingFlows(read, catalogue));
    if (file.problems.length > 0) throw new InvalidFlowError(file.problems);
    return file;
  } catch (error) {
    if (!(error instanceof InvalidFlowError)) throw error;
    throw new ExitError(EXIT.usage, `${path} cannot run.\n${error.message}`);
  }
}

async function findCalled(name: string, folder: string, caller: string, flow: Flow) {
  const path = isAbsolute(name) ? name : join(folder, name);
  for (const file of ['', ...FLOW_EXTENSIONS].map((extension) => path + extension)) {
    if ((await stat(file).catch(() => undefined))?.isFile()) return realpath(file);
  }
  const beside = await readdir(dirname(path)).catch(() => []);
  const files = beside.flatMap((file) => [file, file.replace(/\.(ya?ml|json)$/, '')]);
  const hint = didYouMean(name, Object.keys(flow.flows ?? {})) || didYouMean(basename(name), files);
  throw new ExitError(
    EXIT.notFound,
    `${caller} calls "${name}", but that is not in its "flows", and there is no file ${relative('', path)}.${hint}`,
  );
}
