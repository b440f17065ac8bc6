import { randomUUID } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { messageOf } from '../../flow/errors.ts';
import { valueAt } from '../../flow/path.ts';
import { formatProblem, InvalidFlowError } from '../../flow/problems.ts';
import { parseYaml } from '../../flow/yaml.ts';
import { testFlow, type CaseResult, type TestPorts } from '../../library/flow-tests.ts';
import { parseFile } from '../../steps/stepflow/parse-file.ts';
import { counted } from '../../tables/wording.ts';
import { nodePlatform } from '../platform.ts';
import { EXIT, ExitError, exitCodeOf, print, printJson, tell } from './exit.ts';
import { FLOW_EXTENSIONS, loadFlow } from './flow-files.ts';
import { catalogueWith, exitDespite } from './step-modules.ts';
import { hanging, indented } from './text.ts';

export interface TestOptions {
  case?: string;
  timeout?: number;
  steps?: string[];
  json?: boolean;
}

interface FileResult {
  file: string;
  cases: CaseResult[];
  /** Why none of its cases ran. */
  error?: string;
}

const MOST_FAILURES = 10;

const textOf = async (path: string) => parseFile(path, await readFile(path), 'text') as string;

/** A folder holds data and settings too. A broken file counts if it so much as mentions cases. */
async function hasCases(path: string): Promise<boolean> {
  const text = await textOf(path).catch(() => readFile(path, 'latin1').catch(() => ''));
  if (!/\bcases["']?\s*:/.test(text)) return false;
  const { value, fault } = parseYaml(text.replace(/\r\n?/g, '\n'));
  const isFlow = ['millrace', 'steps', 'output'].some((key) => valueAt(value, [key]) !== undefined);
  return fault !== undefined || isFlow;
}

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const files = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    if (entry.isDirectory()) files.push(...(await filesIn(path)));
    else if (FLOW_EXTENSIONS.includes(extname(path).toLowerCase()) && (await hasCases(path)))
      files.push(path);
  }
  return files;
}

function printCase({ name, passed, failures }: CaseResult): void {
  const more = failures.length - MOST_FAILURES;
  const messages = failures.slice(0, MOST_FAILURES).flatMap(({ message }) => message.split('\n'));
  const lines = [...messages, ...(more > 0 ? [`… and ${more} more.`] : [])];
  print([hanging(`  ${passed ? '✓' : '✗'} ${name}`), ...indented(lines, '      ')].join('\n'));
}

async function testFile(file: string, ports: TestPorts, options: TestOptions) {
  const { flow, folder } = await loadFlow(file, ports.catalogue);
  let isNamed = false;
  function onCase(result: CaseResult) {
    if (options.json) return;
    if (!isNamed) print(hanging(file));
    isNamed = true;
    printCase(result);
  }
  try {
    return await testFlow(flow, ports, {
      folder,
      only: options.case,
      timeLimit: options.timeout,
      onCase,
    });
  } catch (error) {
    if (!(error instanceof InvalidFlowError)) throw error;
    const yaml = parseYaml(await textOf(file).catch(() => ''));
    const lines = error.problems.map((problem) =>
      formatProblem({ ...problem, line: yaml.lineOf(problem.path) }),
    );
    throw new ExitError(EXIT.usage, [`${file} cannot be tested.`, ...lines].join('\n'));
  }
}

/** Goes on past a file that is bad, and ends with the highest exit code that any file earned. */
export async function test(paths: string[], options: TestOptions): Promise<void> {
  const platform = nodePlatform();
  const results: FileResult[] = [];
  let exitCode = 0;
  try {
    const ports = { ...platform, newId: randomUUID, catalogue: await catalogueWith(options.steps) };
    const files = [];
    for (const path of paths) {
      const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
      files.push(...(isFolder ? await filesIn(path) : [path]));
    }
    for (const file of new Set(files)) {
      try {
        const cases = await testFile(file, ports, options);
        if (cases.length === 0 && options.case === undefined) tell(`${file} has no cases.`);
        results.push({ file, cases });
      } catch (error) {
        tell(messageOf(error));
        results.push({ file, cases: [], error: messageOf(error) });
        exitCode = Math.max(exitCode, exitCodeOf(error));
      }
    }
  } finally {
    platform.sandbox.close();
    exitDespite(options.steps);
  }
  process.exitCode = Math.max(exitCode, sumUp(results, options));
}

function sumUp(files: FileResult[], options: TestOptions): number {
  const cases = files.flatMap((file) => file.cases);
  const failed = cases.filter(({ passed }) => !passed).length;
  const passed = cases.length - failed;
  const bad = files.filter(({ error }) => error !== undefined).length;
  const untested = bad > 0 ? `, ${counted(bad, 'file')} not tested` : '';
  if (options.json) printJson({ passed, failed, files });
  else if (cases.length > 0) print(`\n${passed} passed, ${failed} failed${untested}`);
  if (cases.length > 0 || bad > 0) return failed > 0 ? EXIT.failure : 0;
  // A check that checks nothing must not look like one that passed.
  const only = options.case;
  tell(
    only === undefined
      ? 'No case was found. Cases go under "test: cases:" in a flow file.'
      : `No case has "${only}" in its name.`,
  );
  return EXIT.usage;
}
