import { Document, isScalar, visit } from 'yaml';
import { checkFlow, type Signatures } from './check.ts';
import { FLOW_FORMAT, type Flow } from './definition.ts';
import { isObject, type Json, type JsonObject } from './json.ts';
import { InvalidFlowError, problemFrom, type Problem } from './problems.ts';
import { fromRunnerFlow, isRunnerFlow } from './runner-format.ts';
import { readShape } from './shape.ts';
import { didYouMean } from './suggest.ts';
import { parseYaml, type ParsedYaml, type SyntaxFault } from './yaml.ts';

export const MAX_FLOW_BYTES = 32 * 1024 * 1024;

export interface FlowFile {
  flow: Flow;
  /** With problems the flow cannot run, but it can be shown and mended. */
  problems: Problem[];
  /** Likely slips that do not keep it from running, each with its line. */
  cautions?: string[];
}

const refusal = (line: number, message: string) =>
  new InvalidFlowError([{ path: [], line, message }]);

/**
 * Reads a YAML or JSON flow file, in our format, Stepflow's or the flow runner's. Throws an
 * `InvalidFlowError` if it is not even shaped like one.
 * `callable` gives the names of flows outside the file that it may call.
 */
export function readFlowFile(
  bytes: Uint8Array,
  signatures: Signatures,
  callable?: (flow: Flow) => string[],
): FlowFile {
  const yaml = parseYaml(decode(bytes));
  const located = (problem: Problem) => ({ ...problem, line: yaml.lineOf(problem.path) });
  const byLine = (problems: Problem[]) => problems.map(located).sort((a, b) => a.line - b.line);
  const { value, fault, cautions } = yaml;

  if (fault) throw new InvalidFlowError([fromFault(fault, value)]);
  const isRunners = isObject(value) && isRunnerFlow(value);
  if (
    !isObject(value) ||
    !(isRunners || ['millrace', 'steps', 'output'].some((key) => key in value))
  ) {
    throw refusal(
      1,
      'This is not a flow file. One starts with "millrace: 1" and lists its "steps".',
    );
  }
  checkFormat(value, yaml);

  try {
    const flow = isRunners ? fromRunnerFlow(value) : readShape(value);
    const problems = byLine(checkFlow(flow, signatures, callable?.(flow)));
    return { flow, problems, ...(cautions.length > 0 && { cautions }) };
  } catch (error) {
    throw error instanceof InvalidFlowError ? new InvalidFlowError(byLine(error.problems)) : error;
  }
}

/** Without its `millrace` key a file is Stepflow's, and would silently leave steps out. */
function checkFormat(flow: JsonObject, yaml: ParsedYaml): void {
  const { millrace } = flow;
  const typo = Object.keys(flow).find((key) => didYouMean(key, ['millrace']));
  if (millrace === undefined && typo !== undefined) {
    throw refusal(yaml.lineOf([typo]), `"${typo}" is not a known key. Did you mean "millrace"?`);
  }
  if (millrace === null) {
    throw refusal(yaml.lineOf(['millrace']), `"millrace" must be ${FLOW_FORMAT}.`);
  }
  if (typeof millrace === 'number' && millrace > FLOW_FORMAT) {
    throw refusal(
      yaml.lineOf(['millrace']),
      `This file is in format ${millrace}, and this Millrace reads up to ${FLOW_FORMAT}. Update Millrace to open it.`,
    );
  }
}

export function writeFlowFile(flow: Flow): string {
  const file = new Document(flow, { aliasDuplicateObjects: false });
  visit(file, {
    Map(_, node) {
      const key = node.items[0]?.key;
      const isReference = isScalar(key) && String(key.value).startsWith('$');
      node.flow = isReference && node.items.every(({ value }) => isShort(value));
    },
    Seq(_, node) {
      node.flow = node.items.length <= 8 && node.items.every(isShort);
    },
    Scalar(place, node) {
      // Unquoted, this key would merge its value into the object around it.
      if (place === 'key' && node.value === '<<') node.type = 'QUOTE_DOUBLE';
      // As a block, text would lose the spaces of a line that has nothing else.
      if (typeof node.value === 'string' && /^\s*\n|^\s+$/.test(node.value))
        node.type = 'QUOTE_DOUBLE';
      // Bare, these quotes would look like a slip.
      if (typeof node.value === 'string' && /^[“”„‘’]/.test(node.value)) node.type = 'QUOTE_DOUBLE';
      // Written out in digits, this number would be read back as a long id, which is text.
      if (Number.isInteger(node.value) && !Number.isSafeInteger(node.value)) node.format = 'EXP';
    },
  });
  // Quoted text stays on one line: the library garbles a line of one space when it folds it.
  return file.toString({ lineWidth: 0, doubleQuotedMinMultiLineLength: Infinity });
}

const isShort = (node: unknown) => isScalar(node) && /^.{0,60}$/.test(String(node.value));

function fromFault({ line, path, cause }: SyntaxFault, flow: Json): Problem {
  const inStep = path[0] === 'steps' && typeof path[1] === 'number';
  const complaint = `is not valid YAML or JSON: ${cause}`;
  return { ...problemFrom({ path: inStep ? path : [], complaint }, flow), line };
}

/** YAML's own rule: a byte-order mark or a zero byte tells UTF-16 from UTF-8. */
function decode(bytes: Uint8Array): string {
  if (bytes.length > MAX_FLOW_BYTES) {
    throw refusal(
      1,
      `A flow file may have up to ${MAX_FLOW_BYTES >> 20} MB, and this one has more.`,
    );
  }
  const [first, second] = bytes;
  if ((bytes[2] === 0 && bytes[3] === 0) || (first === 0 && second === 0))
    throw refusal(1, 'This file is in UTF-32, or is not text. Save it as UTF-8.');
  const little = first === 0xff || second === 0;
  const encoding = little ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    const [good = ''] = new TextDecoder(encoding).decode(bytes).split('\uFFFD', 1);
    throw refusal(good.split('\n').length, 'This line is not UTF-8 text. Save the file as UTF-8.');
  }
}
