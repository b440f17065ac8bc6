import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseCurl } from './parse.ts';
import { wordsOf } from './words.ts';

const url = 'https://api.test/v1';
const inputOf = (flags) => parseCurl(`curl ${url} ${flags}`).input;
const order = { url, method: 'POST', bodyType: 'json', body: { note: 'It\'s "5%" & é\\', n: 1 } };

describe('a command', () => {
  it.each([
    [
      'Chrome for bash',
      String.raw`curl '${url}' \
  -H 'content-type: application/json' \
  -H 'sec-fetch-mode: cors' \
  --data-raw $'{"note":"It\'s \\"5%\\" & \u00e9\\\\","n":1}' \
  --compressed`,
    ],
    [
      'Chrome for cmd',
      String.raw`curl ^"${url}^" ^
  -H ^"content-type: application/json^" ^
  --data-raw ^"^{^\^"note^\^":^\^"It's ^\^\^\^"5^%^\^\^\^" ^& é^\^\^\^\^\^",^\^"n^\^":1^}^"`.replaceAll(
        '\n',
        '\r\n',
      ),
    ],
    [
      'Firefox',
      String.raw`curl '${url}' -X POST -H 'User-Agent: Mozilla/5.0 (X11)' -H 'Content-Type: application/json' --data-raw $'{"note":"It\047s \\"5%\\" & \xe9\\\\","n":1}'`,
    ],
    [
      'Postman',
      String.raw`curl --location --request POST '${url}' \
--header 'Content-Type: application/json' \
--data '{
    "note": "It'\''s \"5%\" & é\\",
    "n": 1
}'`,
    ],
    [
      'a manual',
      '```sh\n' +
        String.raw`$ curl -sSLXPOST --url=${url} -H"Content-Type:application/json" -d "{\"note\":\"It's \\\"5%\\\" & é\\\\\",\"n\":1}" # add one` +
        '\n```',
    ],
  ])('is read as %s writes it', (_, command) => {
    expect(parseCurl(command).input).toEqual(order);
  });

  it.each(['\\\n', '\\ \n', '`\n', '^\n', '\\ ', '\n'])(
    'goes on after the line break %j',
    (joint) => {
      expect(parseCurl(`curl.exe "${url}" ${joint}  -H "A: b c"`)).toEqual({
        input: { url, method: 'GET', headers: { A: 'b c' } },
        notes: [],
      });
    },
  );

  it.each([
    [
      '-d a=1 -d "b=x+y&b=z"',
      { method: 'POST', bodyType: 'form', body: { a: '1', b: ['x y', 'z'] } },
    ],
    ['--data-urlencode "q=a&b c"', { body: { q: 'a&b c' } }],
    ['-d "a[]=1&b[]=2&a[]=3"', { bodyType: 'form', body: 'a[]=1&b[]=2&a[]=3' }],
    ['-G -d a=1 --data-urlencode "q=é"', { method: 'GET', url: `${url}?a=1&q=%C3%A9` }],
    ['--json [1]', { body: [1], headers: { Accept: 'application/json' } }],
    [`--json '{"id":9007199254740993}'`, { body: '{"id":9007199254740993}' }],
    [
      `--json '{"$step":"a"}'`,
      { body: '{"$step":"a"}', headers: { 'Content-Type': 'application/json' } },
    ],
    ['-H "Content-Type: text/xml" --data-binary "<a/>"', { body: '<a/>' }],
    ['--data-raw @home', { body: '@home' }],
    ['--data-binary @/tmp/a.bin', { bodyType: 'file', body: { $input: 'file' } }],
    ['-T a.bin', { method: 'PUT', bodyType: 'file' }],
    [
      `-F 'n="a;b"' -F 'up=@a.png;type=image/png'`,
      { bodyType: 'multipart', body: { n: 'a;b' }, files: { up: { $input: 'file' } } },
    ],
    [
      String.raw`-H 'content-type: multipart/form-data; boundary=X' --data-raw $'--X\r\nContent-Disposition: form-data; name="n"\r\n\r\n1\r\n--X--\r\n'`,
      { bodyType: 'multipart', body: { n: '1' } },
    ],
    ['-I', { method: 'HEAD' }],
    ['-X delete', { method: 'DELETE' }],
    ['-o out/a.pdf', { response: 'file', fileName: 'a.pdf' }],
    ['-A bot/1 -b a=1 -b b=2', { headers: { 'User-Agent': 'bot/1', Cookie: 'a=1; b=2' } }],
    ['-H "authorization: bearer abc"', { auth: { type: 'bearer', token: 'abc' } }],
    ['-u ann:open:sesame', { auth: { type: 'basic', username: 'ann', password: 'open:sesame' } }],
    ['-u key123456:', { headers: { Authorization: `Basic ${btoa('key123456:')}` } }],
    ['-H "Authorization: Bearer $SHOP_KEY"', { auth: { token: { $secret: 'SHOP_KEY' } } }],
    [
      '-H "Authorization: Token ${KEY}"',
      { headers: { Authorization: { $template: 'Token {{ secrets.KEY }}' } } },
    ],
    [`-H 'X-Api-Key: $KEY'`, { headers: { 'X-Api-Key': '$KEY' } }],
  ])('with %s', (flags, input) => {
    expect(inputOf(flags)).toMatchObject(input);
  });

  it('takes a password out of its URL', () => {
    expect(parseCurl('curl ann:p%40ss+word@api.test/a#top').input).toEqual({
      url: 'http://api.test/a',
      method: 'GET',
      auth: { type: 'basic', username: 'ann', password: 'p@ss+word' },
    });
  });

  it('says what it left out, expands nothing, and quotes no value', () => {
    const { input, notes } = parseCurl(
      `curl -k --proxy-user me:hunter2 -H "Origin: x" -H "A: $(cat hunter2)" ${url}/$ID -d @a/b.json | sh`,
    );
    expect(input).toMatchObject({ url: `${url}/$ID`, headers: { A: '$(cat hunter2)' } });
    expect(notes).toEqual([
      'Left out, since a browser sets them itself: Origin.',
      '"b.json" was not read. Choose it as the input "file".',
      '--insecure was left out: certificates are always checked.',
      '--proxy-user was left out.',
      '$(…) was not filled in.',
      '$ID was not filled in.',
      'What follows the cURL command was left out.',
    ]);
  });

  it.each([
    ['wget a', 'not a cURL command'],
    ['curl -s', 'has no URL'],
    [`curl ${url} -H`, 'ends before the value of --header'],
    [`curl '${url}`, 'never closed'],
    [`curl ^"${url}`, 'never closed'],
    ['curl file:///a', 'cannot go to file://'],
  ])('%s is refused', (command, message) => {
    expect(() => parseCurl(command)).toThrow(message);
  });
});

it.each([
  ['single quotes', (word) => `'${word.replaceAll("'", "'\\''")}'`],
  ['double quotes', (word) => `"${word.replace(/[$`"\\]/g, '\\$&')}"`],
  ['escaped bytes', (word) => `$'${Buffer.from(word).toString('hex').replace(/../g, '\\x$&')}'`],
  [
    'carets',
    (word) =>
      `^"${word
        .replace(/["\\]/g, '\\$&')
        .replace(/[^\w\s]/gu, '^$&')
        .replaceAll('\n', '^\n\n')}^"`,
  ],
])('any words come back out of %s', (name, quote) => {
  const unit = fc.constantFrom(...'a \n\'"\\$`^%|&;#(){}é😀');
  const holds = fc.property(fc.array(fc.string({ unit })), (words) => {
    const all = ['a', ...words];
    expect(wordsOf(all.map(quote).join(' ')).words).toEqual(all);
  });
  fc.assert(holds, { seed: name.length, numRuns: 500 });
});
