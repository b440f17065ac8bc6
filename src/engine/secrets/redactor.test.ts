import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ENCODINGS, leaksOf } from '../testing/encodings.ts';
import { Censor } from './censor.ts';

const MARK = '[redacted:KEY]';
const censorOf = (value) => new Censor([{ name: 'KEY', value }]);
const options = { seed: Number(process.env.SEED ?? 4), numRuns: Number(process.env.RUNS ?? 150) };

function streamed(value, bytes, content = 'text', sizes = [1]) {
  const redactor = censorOf(value).redactor(content);
  const parts = [];
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    parts.push(redactor.push(bytes.subarray(at, (at += sizes[turn % sizes.length]))));
  }
  return Buffer.concat([...parts, redactor.push(new Uint8Array(), true)]);
}

const characters = fc.constantFrom(...'abnuZ0259+/=&%\\"\'<> -_é€😀');
const secrets = fc
  .string({ unit: characters, minLength: 10, maxLength: 30 })
  .filter((value) => value.trim() === value);
const filler = fc.string({ unit: characters, maxLength: 12 });
const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 6 });
const encodings = fc.constantFrom(...Object.values(ENCODINGS));
const widths = fc.constantFrom(
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
);

describe('the redactor', () => {
  it('leaves no encoding of a secret in a stream, wherever its chunks are cut', () => {
    const echoes = fc.array(fc.tuple(filler, encodings), { minLength: 1, maxLength: 4 });
    const property = fc.property(secrets, echoes, widths, sizes, (value, parts, write, cuts) => {
      const bytes = write(parts.map(([text, encode]) => `${text}|${encode(value)}|`).join(''));
      expect(leaksOf(value, bytes)).not.toEqual([]);
      const clean = streamed(value, bytes, 'text', cuts);
      expect(leaksOf(value, clean)).toEqual([]);
      expect(clean).toEqual(streamed(value, bytes, 'text', [bytes.length]));
    });
    fc.assert(property, options);
  });

  it('keeps JSON valid, and all in it that is not the secret', () => {
    const once = fc.constantFrom(
      ENCODINGS.json,
      ENCODINGS['json with \\/'],
      ENCODINGS['json with \\u'],
    );
    const property = fc.property(
      secrets,
      filler,
      fc.jsonValue(),
      once,
      sizes,
      (value, text, other, encode, cuts) => {
        const [around, rest] = [ENCODINGS.json(`${text}|`), JSON.stringify(other)];
        const json = `{"${encode(value)}":["${around}${encode(value)}|",${rest}]}`;
        const clean = streamed(value, Buffer.from(json), 'json', cuts);
        expect(JSON.parse(clean.toString())).toEqual({
          [MARK]: [`${text}|${MARK}|`, JSON.parse(rest)],
        });
      },
    );
    fc.assert(property, options);
  });

  it('passes on what holds no secret byte for byte', () => {
    const contents = fc.constantFrom('text', 'json', 'binary');
    const property = fc.property(
      fc.uint8Array({ maxLength: 300 }),
      contents,
      sizes,
      (noise, content, cuts) => {
        const bytes = Buffer.concat([noise, Buffer.from('hunter2-hunte')]);
        expect(streamed('hunter2-hunter2', bytes, content, cuts)).toEqual(bytes);
      },
    );
    fc.assert(property, options);
  });

  it.each([
    ['12345678', '{"pin":12345678,"n":[9123456780.5,1234567]}', { pin: MARK, n: [MARK, 1234567] }],
    ['nothing', '["\\nothing","nothing"]', ['\nothing', MARK]],
    ['ab","cd', '["ab","cd"]', ['ab', 'cd']],
    ['secret\\', '["secret\\"","secret\\\\"]', ['secret"', MARK]],
  ])('reads JSON as JSON when the secret is %s', (value, json, expected) => {
    expect(JSON.parse(streamed(value, Buffer.from(json), 'json').toString())).toEqual(expected);
  });

  it('keeps the length of a binary file', () => {
    const clean = streamed('hunter2!', Buffer.from('\0\x01hunter2!\x02'), 'binary');
    expect(clean.toString()).toBe('\0\x01********\x02');
  });

  it('writes its mark in UTF-16 in text that is', () => {
    const clean = streamed('hunter2!', Buffer.from('a hunter2! é', 'utf16le'));
    expect(clean.toString('utf16le')).toBe(`a ${MARK} é`);
  });

  it.each([
    ['Bearer abc123def', 'token abc123def', `token ${MARK}`],
    ['https://hooks.test/T0/B0/abcdefgh12345678', 'No /T0/B0/abcdefgh12345678', `No /${MARK}`],
  ])('knows the telling part of %s by itself', (value, text, expected) => {
    expect(censorOf(value).text(text)).toBe(expected);
  });

  it('takes the longer of two secrets that start alike', () => {
    const censor = new Censor([
      { name: 'A', value: 'abcdef' },
      { name: 'B', value: 'abcdefgh' },
    ]);
    expect(censor.text('abcdefgh abcdefg')).toBe('[redacted:B] [redacted:A]g');
  });

  it('holds back little, even of text that is all near misses', () => {
    const redactor = censorOf(`${'\\'.repeat(12)}x`).redactor('text');
    const passed = Array.from({ length: 4 }, () => redactor.push(Buffer.alloc(250, '\\')).length);
    expect(passed.slice(1)).toEqual([250, 250, 250]);
  });
});

it.each(['Bearer', 'ApiKey', 'SSWS'])(
  'finds a token without the %s that is stored before it',
  (word) => {
    const censor = new Censor([{ name: 'KEY', value: `${word} k3y-12345` }]);
    expect(censor.text('Bad key: k3y-12345')).toBe('Bad key: [redacted:KEY]');
  },
);
