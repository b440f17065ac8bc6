import { describe, expect, it } from 'vitest';
import { complaintsAbout, withStep } from './testing/files.ts';

const calling = (...lines) => complaintsAbout(withStep('component: /call', ...lines));
const given = (line) => complaintsAbout(withStep('component: /anything', line));

describe('a problem gives the line, the step and the cause', () => {
  it('of an unknown component', () => {
    expect(complaintsAbout(withStep('component: /cal'))).toEqual([
      'Line 6: Step "send" uses "/cal", which is not a known component. Did you mean "/call"?',
    ]);
  });

  it.each([
    ['input: {}', '"url" is missing.'],
    ['input: { url: 5 }', '"url" must be text, but is a number.'],
    ['input: { url: a, method: PSOT }', '"method" must be one of GET, POST. Did you mean "POST"?'],
    ['input: { url: a, tries: [{ $input: n }, x] }', '"tries[1]" must be a number, but is text.'],
    ['input: { url: a, metod: GET }', '"metod" is not a known key. Did you mean "method"?'],
    [
      'input: { url: a, metod: { $input: m } }',
      '"metod" is not a known key. Did you mean "method"?',
    ],
    [
      'input: { url: a, __proto__: 1 }',
      '"__proto__" is not a known key. The keys are url, method, tries.',
    ],
  ])('of %s', (line, cause) => expect(calling(line)).toEqual([`Line 7: Step "send": ${cause}`]));

  it.each([
    'after: [aprove]',
    'input: { $step: aprove }',
    'when: { $expr: steps.aprove.ok }',
    'input: { $template: "{{ steps.aprove }}" }',
    'compensate: { component: /anything, input: { $step: aprove } }',
  ])('of the dangling wire in %s', (line) => {
    expect(given(line)).toEqual([
      'Line 7: Step "send" refers to "aprove". Did you mean "approve"?',
    ]);
  });

  it('of an id with a hyphen in an expression', () => {
    const file = withStep('component: /anything', 'when: { $expr: steps.get-rows }');
    expect(complaintsAbout(file.replace('approve', 'get-rows'))).toEqual([
      'Line 7: Step "send" refers to "get". In an expression, write steps["get-rows"].',
    ]);
  });

  it.each([
    ['{ $step: approve, paht: a }', 'has "paht" beside $step. Did you mean "path"?'],
    ['{ $step: approve, path: "$[" }', 'has a malformed path.'],
    ['{ $step: 5 }', 'needs the id of a step.'],
    ['{ $coalesce: a }', 'needs a list after $coalesce.'],
    ['{ $expr: " " }', 'has an empty expression.'],
    ['{ $expr: "steps[input.name]" }', 'must name each step outright'],
    ['{ $expr: "true ? steps : 0" }', 'must name each step outright'],
    ['{ $template: "{{ a" }', 'has a {{ that no }} closes.'],
    ['{ $secret: 7 }', 'needs the name of a secret.'],
  ])('of the reference %s', (reference, cause) => {
    expect(given(`when: ${reference}`)).toEqual([
      expect.stringContaining(`Line 7: Step "send": "when" ${cause}`),
    ]);
  });

  it('of a misspelt reference', () => {
    expect(given('input: { $stepp: approve }')).toEqual([
      'Line 7: Step "send": "$stepp" is not a reference. Did you mean "$step"? If not, put it under $literal.',
    ]);
  });

  it('of a cycle', () => {
    const file = withStep('component: /anything', 'after: [approve]');
    expect(complaintsAbout(file.replace('/anything', '/anything\n    after: [send]'))).toEqual([
      'Line 3: Step "approve" is in a cycle: "approve" needs "send" needs "approve". Remove one of those wires.',
    ]);
  });

  it('of an id that is used twice', () => {
    expect(complaintsAbout(withStep('component: /anything').replace('send', 'approve'))).toEqual([
      'Line 5: Two steps have the id "approve". Give each its own.',
    ]);
  });

  it('of everything that is wrong, in the order of the file', () => {
    expect(complaintsAbout(`output: { $step: zzz }\n${withStep('component: /call')}`)).toEqual([
      'Line 1: The output refers to "zzz". No step has that id.',
      'Line 6: Step "send": "url" is missing.',
    ]);
  });
});

describe('there is no problem with', () => {
  it.each(['{ $step: approve }', '{ url: { $input: url }, tries: [{ $expr: "1" }] }'])(
    'the input %s, whose value only a run can know',
    (input) => expect(calling(`input: ${input}`)).toEqual([]),
  );

  it.each(['{ $set: { $gte: 1 } }', '{ $literal: { $step: nobody, $stepp: 1 } }'])(
    'the data %s',
    (input) => expect(given(`input: ${input}`)).toEqual([]),
  );
});
