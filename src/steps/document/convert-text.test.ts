import { describe, expect, it } from 'vitest';
import { convert, markdownOf } from './testing/documents.ts';

describe('HTML', () => {
  const html = (source) => markdownOf(source, { name: 'page.html' });

  it.each([
    [
      'headings and emphasis',
      '<h2>A <i>b</i></h2><p>c\n <b>d </b>e<br>f &amp; g',
      '## A *b*\n\nc **d** e  \nf & g',
    ],
    [
      'nested lists',
      '<ol start=3><li>a<ul><li>b</ul><li><p>c<p>d</ol>',
      '3. a\n   - b\n4. c\n\n   d',
    ],
    ['a list that stands between items', '<ul><li>a</li><ul><li>b</li></ul></ul>', '- a\n  - b'],
    [
      'code',
      '<pre><code class="language-js">a &lt; b\n  ```</code></pre><p><code>x*y</code>',
      '````js\na < b\n  ```\n````\n\n`x*y`',
    ],
    [
      'every row of a table whose tags are left open',
      '<table><thead><tr><th>a<th>b<tbody><form><tr><td><b>1<td>2<tr><td>3<td>4</table>',
      '| a | b |\n| --- | --- |\n| **1** | 2 |\n| 3 | 4 |',
    ],
    [
      'what follows an empty tag of XHTML',
      '<?xml version="1.0"?><html><head><title/><script src="a.js"/></head><body><p>a</p></body></html>',
      'a',
    ],
    ['quotes', '<blockquote><p>a<p>b</blockquote>', '> a\n>\n> b'],
    [
      'links',
      '<p><a href="/a (1)">a</a> <a href=" java\tscript:x()">b</a> <img src="https://example.com/i.png" alt=c>',
      '[a](/a%20\\(1\\)) b c',
    ],
    [
      'spanning cells',
      '<table><caption>T</caption><tr><th colspan=2>a<tr><td rowspan=2>b<td>c<tr><td>d</table>',
      'T\n\n| a |  |\n| --- | --- |\n| b | c |\n| b | d |',
    ],
    ['a table that only places text', '<table><tr><td><h1>a</h1><td><p>b</table>', '# a\n\nb'],
    [
      'text that looks like markup',
      '<p>&lt;script&gt; [a](b)<p>1. *c*',
      '\\<script> [a\\](b)\n\n1\\. \\*c\\*',
    ],
    [
      'only what a reader is meant to read',
      '<style>a{}</style><nav>a</nav><script>b</script><!--c--><p hidden>d<p style="display: none">e<p>f',
      'f',
    ],
    [
      'only the main content',
      '<header><h1>a</h1>b</header><main>c</main><footer>d</footer>',
      '# a\n\nc',
    ],
  ])('keeps %s', async (_, source, markdown) => {
    expect(await html(source)).toBe(markdown);
  });

  it('has its title and no pages', async () => {
    expect(await convert('<!doctype html><title> A\n b </title><h1>c</h1>')).toMatchObject({
      title: 'A b',
      pageCount: null,
    });
  });

  it('is read in the encoding that it declares, unless it was saved again as UTF-8', async () => {
    const start = '<meta http-equiv="Content-Type" content="text/html; charset=iso-8859-1"><p>';
    expect(await html(Buffer.from(`${start}caf\xe9 \x80`, 'latin1'))).toBe('café €');
    expect(await html(`${start}café €`)).toBe('café €');
    expect(await html(Buffer.from('<meta charset=koi8-r><p>\xc4\xc1', 'latin1'))).toBe('да');
    expect(await html(Buffer.from(`\ufeff${start}café`, 'utf16le'))).toBe('café');
  });

  it('is refused if it nests without end, or spans too many cells', async () => {
    await expect(html(`<p>a\n${'<div>'.repeat(100_000)}`)).rejects.toThrow(
      'more than 500 deep, at a <div> on line 2',
    );
    const spans = `<table><tr>${'<th colspan=1000 rowspan=1000>a'.repeat(5)}${'<tr>'.repeat(1000)}`;
    await expect(html(spans)).rejects.toThrow('more than 1,000,000 cells');
  });
});

describe('text', () => {
  const text = (source, more = {}) => markdownOf(source, { name: 'notes.txt', ...more });

  it('stays text where it looks like Markdown or HTML', async () => {
    expect(await text('# a\r\n- <b>b</b>\r\n\r\n    snake_case 2 * 3')).toBe(
      '\\# a  \n\\- \\<b>b\\</b>\n\nsnake_case 2 * 3',
    );
  });

  it('keeps columns that are aligned with spaces', async () => {
    expect(await text('a     1\nbcd   2')).toBe('```\na     1\nbcd   2\n```');
  });

  it('has pages if it has form feeds', async () => {
    expect((await convert('one\ftwo\f', { name: 'a.txt' })).pages).toEqual(['one', 'two']);
  });

  it('is refused with the line of a zero byte', async () => {
    await expect(convert(`${'Words. '.repeat(20)}\nand \0 more`)).rejects.toThrow(
      'is text with a zero byte (NUL) on line 2',
    );
  });

  it('is read in a chosen encoding', async () => {
    expect(await text(Buffer.from([0xe4, 0xe0]), { encoding: 'windows-1251' })).toBe('да');
  });

  it('is taken as Markdown if its name or the format says so', async () => {
    expect(await convert('A *b*\n===\n', { name: 'a.md' })).toMatchObject({
      markdown: 'A *b*\n===\n',
      title: 'A b',
    });
    expect(await text('# a', { format: 'markdown' })).toBe('# a');
  });
});
