import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MAX_FLOW_BYTES, writeFlowFile } from './file.ts';
import { splitPositions, withPositions } from './positions.ts';
import { complaintsAbout, read, withStep } from './testing/files.ts';

const sending = (...lines) => withStep('component: /anything', ...lines);
const inputOf = (text) => read(sending(`input: ${text}`)).flow.steps[1].input;

describe('a bad file is refused with the line, the step and the cause', () => {
  it.each([
    ['retyr: {}', '"retyr" is not a known key. Did you mean "retry"?'],
    ['retry: { maxRetry: 1 }', '"retry.maxRetry" is not a known key. Did you mean "maxRetries"?'],
    ['retry: { maxRetries: -1 }', '"retry.maxRetries" must be at least 0.'],
    ['after: approve', '"after" must be a list, but is text.'],
    ['idempotent: yes', '"idempotent" must be true or false, but is text.'],
    [
      'timeout: soon',
      '"timeout" must be a duration: milliseconds, or text such as 30s, 5m, 2h or 1d.',
    ],
    [
      'onError: { action: skipp }',
      '"onError.action" must be one of fail, skip, useDefault, fallback, retry. Did you mean "skip"?',
    ],
    ['compensate: { input: 1 }', '"compensate.component" is missing.'],
  ])('for %s', (line, cause) => {
    expect(complaintsAbout(sending(line))).toEqual([`Line 7: Step "send": ${cause}`]);
  });

  it.each([
    ['input: a: b', 'Nested mappings are not allowed'],
    ['component: /again', 'Map keys must be unique'],
    ['input: .inf', '.inf is not a number that JSON can hold. Put it in quotes.'],
    ['input: !input.a == input.b', 'Text that starts with ! must be in quotes.'],
    ['input: !!binary aGk=', 'Text that starts with ! must be in quotes.'],
    ['input: {{ steps.approve }}', 'Text that starts with {{ or [ must be in quotes.'],
    ['input: *.csv', 'No &.csv comes before *.csv. If it is text, put it in quotes.'],
    ['input: &a [*a]', '*a is inside the value that it repeats.'],
  ])('for the YAML %s', (line, cause) => {
    expect(complaintsAbout(sending(line))).toEqual([
      expect.stringContaining(`Line 7: Step "send" is not valid YAML or JSON: ${cause}`),
    ]);
  });

  it('for a missing comma in JSON', () => {
    const json = '{"millrace": 1, "steps": [\n{"id": "send",\n"component": "/call"\n"input": {}}]}';
    expect(complaintsAbout(json)).toEqual([
      expect.stringMatching(/^Line 4: Step "send" is not valid YAML or JSON: Missing ,/),
    ]);
  });

  it.each([
    ['', 'Line 1: This is not a flow file.'],
    ['id,name\n1,Ann', 'Line 1: This is not a flow file.'],
    [
      'name: a\nmillrace: 2\nfuture: 1',
      'Line 2: This file is in format 2, and this Millrace reads up to 1.',
    ],
    ['steps: []\nmilrace: 1', 'Line 2: "milrace" is not a known key. Did you mean "millrace"?'],
    ['millrace: "1"', 'Line 1: "millrace" must be 1, without quotes.'],
    ['```yaml\nmillrace: 1\n```', 'Remove the ``` lines around it.'],
    ['millrace:\u00a01\nsteps: []', 'This line has a no-break space.'],
    ['// Mine\n{"millrace": 1}', 'A comment starts with #, and JSON has none.'],
    [
      '{"output": {\n// Why\n"a": 1}}',
      'Line 2: The flow is not valid YAML or JSON: JSON has no comments.',
    ],
    ['{“millrace”: 1}', 'It has curly quotes.'],
    ['millrace: 1\nname: “a: b”', 'This line has curly quotes.'],
    [Buffer.from('\ufeff\0m\0', 'utf16le'), 'This file is in UTF-32'],
    ['{"output": NaN}', 'NaN is not a JSON value.'],
    ['millrace:\nsteps: []', 'Line 1: "millrace" must be 1.'],
    ['millrace: 1\nsteps:\n  - component: /call', 'Line 3: Step 1: "id" is missing.'],
    ['millrace: 1\nsteps:\n  - hello', 'Line 3: Step 1 must be an object, but is text.'],
    [
      'millrace: 1\n---\nmillrace: 1',
      'Line 2: The flow is not valid YAML or JSON: A file holds one flow',
    ],
    [Buffer.from('millrace: 1\nname: Café', 'latin1'), 'Line 2: This line is not UTF-8 text.'],
  ])('for %j', (content, complaint) => {
    expect(complaintsAbout(content)).toEqual([expect.stringContaining(complaint)]);
  });

  it.each([150, 20_000])('for values nested %i deep', (depth) => {
    expect(complaintsAbout(sending(`input: ${'['.repeat(depth)}${']'.repeat(depth)}`))).toEqual([
      'Line 7: Step "send" is not valid YAML or JSON: Values are nested more than 100 deep.',
    ]);
  });

  it('for aliases that multiply', () => {
    const levels = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
    const [complaint] = complaintsAbout(['steps: []', 'a0: &a0 x', ...levels].join('\n'));
    expect(complaint).toContain('Its aliases repeat too much.');
  });

  it('for its size', () => {
    expect(complaintsAbout(Buffer.alloc(MAX_FLOW_BYTES + 1))[0]).toContain('up to 32 MB');
  });
});

describe('reading', () => {
  const text = 'millrace: 1\nname: Café 🌊\ndescription: |\n  a\n  b\n';
  const flow = { millrace: 1, name: 'Café 🌊', description: 'a\nb\n', steps: [] };

  it.each([
    ['a byte-order mark', `\uFEFF${text}`],
    ['Windows line ends', text.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['unmarked big-endian UTF-16', Buffer.from(text, 'utf16le').swap16()],
    ['JSON indented with tabs', JSON.stringify(flow, null, '\t')],
    ['keys with no value', `${text}steps:\nmetadata:`],
  ])('takes %s', (_, content) => expect(read(content)).toEqual({ flow, problems: [] }));

  it.each([
    ['9007199254740993', '9007199254740993'],
    ['{ 007: 01234, 1.10: [0, 0.5, !!int 010] }', { '007': '01234', '1.10': [0, 0.5, 10] }],
    ['[no, 2026-01-31, 12:30, !!str 007]', ['no', '2026-01-31', '12:30', '007']],
    ['[&a { x: 1 }, { <<: *a, y: 2 }]', [{ x: 1 }, { x: 1, y: 2 }]],
  ])('takes %s to mean %j', (text, value) => expect(inputOf(text)).toEqual(value));

  it.each([
    ['“Ann”', 'The curly quotes of “Ann” are part of the text.'],
    ['{ $step:approve }', '$step:approve is read as a key with no value. Put a space'],
    ['{ text: Hello, Ann }', 'Ann is read as a key with no value.'],
    ['{ a: 1 }\n    when: #fff', '#fff is read as a comment.'],
    ['Order #12', '#12 is read as a comment.'],
    ['+4917012345', '+4917012345 is read as the number 4917012345.'],
    ['08', '08 is read as the number 8.'],
    ['0.1234567890123456789', 'is read as the number 0.12345678901234568.'],
  ])('cautions about %s', (text, caution) => {
    expect(read(sending(`input: ${text}`)).cautions).toEqual([expect.stringContaining(caution)]);
  });

  it('has no caution for what is plainly meant', () => {
    const text = '{ a: "“b”", c: , d: 1.50, e: 1e3, f: say “hi” } # 2 notes';
    expect(read(sending(`input: ${text}`)).cautions).toBeUndefined();
  });

  it('takes one anchor that many steps share', () => {
    const steps = Array.from({ length: 300 }, (_, n) => `  - { id: s${n}, component: *c }`);
    const file = [withStep('component: &c /anything'), ...steps].join('\n');
    expect(complaintsAbout(file)).toEqual([]);
  });

  it('keeps __proto__ as data', () => {
    const input = inputOf('{ __proto__: { polluted: 1 }, a: { <<: { __proto__: 2 } } }');
    expect(JSON.stringify(input)).toBe('{"__proto__":{"polluted":1},"a":{"__proto__":2}}');
    expect({}.polluted).toBeUndefined();
  });

  it('ignores the unknown keys of a Stepflow file', () => {
    expect(read('extra: 1\nsteps:\n- { id: a, component: /anything, inputSchema: {} }')).toEqual({
      flow: { steps: [{ id: 'a', component: '/anything' }] },
      problems: [],
    });
  });
});

describe('writing', () => {
  it('puts references and short lists on one line, and code in a block', () => {
    const input = { data: { $step: 'a', path: 'b' }, source: 'one\ntwo\n' };
    expect(writeFlowFile({ millrace: 1, steps: [{ id: 'b', input, after: ['a'] }] })).toBe(
      `millrace: 1
steps:
  - id: b
    input:
      data: { $step: a, path: b }
      source: |
        one
        two
    after: [ a ]
`,
    );
  });

  it('gives a file that reads back as the same flow', () => {
    const pieces = [
      ...' \n\r\t#:-!*&"\'\\{[,|>%a1é\0\u0085\u2028\uFEFF',
      '---',
      '<<',
      'null',
      '🌊',
    ];
    const text = fc.oneof(
      fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 }),
      fc.string({ unit: fc.constantFrom(' ', '\n', 'some longer words', '"') }),
      fc.constantFrom('__proto__', 'constructor', '$step', '007', '1e3', 'true', '~', '\ud83c'),
    );
    const number = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constant(1e20));
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        text,
        number,
        fc.constantFrom(null, true),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(text, tie('value'), { maxKeys: 3 }),
      ),
    }));
    const property = fc.property(text, value, (name, data) => {
      const steps = [{ id: 'a', component: '/anything', input: { data } }];
      const flow = { millrace: 1, name, steps, output: [data] };
      expect(JSON.stringify(read(writeFlowFile(flow)).flow)).toBe(JSON.stringify(flow));
    });
    fc.assert(property, { seed: 2026, numRuns: 2000 });
  });

  it('keeps the positions of cards apart from the flow', () => {
    const flow = { millrace: 1, steps: [], metadata: { owner: 'Ann' } };
    const positions = { input: [0, 0], steps: { a: [10, -20] } };
    const file = writeFlowFile(withPositions(flow, positions));
    expect(splitPositions(read(file).flow)).toEqual({ flow, positions });
  });
});
