import { chapters, pdfOf, scan, text } from '../src/documents/testing/pdf.ts';
import { audit } from './support/results.ts';
import { expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

test('a PDF becomes a readable document and chunks, offline', async ({ app, server }) => {
  await app.readyForOffline();
  await server.stop();
  const japanese = [text('日本語のページです。', 72, 150, { font: 'japanese' })];
  const buffer = pdfOf([...chapters(9), [scan], japanese]);

  await app.newFlow();
  await app.addStep('Convert to Markdown');
  await app.card('Flow input').click();
  await app
    .field('Choose a file')
    .setInputFiles({ name: 'topics.pdf', mimeType: 'application/pdf', buffer });
  await app.card('convert').click();
  await app.addStep('Split into chunks');
  await app.run('Succeeded');

  await app.card('chunk').click();
  await expect(app.results.getByRole('row').nth(2)).toContainText('Topic 2');

  await app.card('convert').click();
  await expect(app.card('convert')).toContainText('11 pages, 1 unread');
  const shown = app.results.getByRole('document', { name: 'topics.md' });
  await expect(shown).toContainText('No text could be read on page 10');
  await expect(shown.getByRole('heading')).toHaveCount(9);
  await expect(shown).toContainText('Page 11日本語のページです。');
  await audit(app);
  expect((await app.download('Download')).text).toMatch(/^# Topic 1\n\nThis is what/);
});

test('a Markdown file is shown without its scripts, pictures and unsafe links', async ({ app }) => {
  const text = [
    '# Notes',
    '<img src="missing.png" onerror="throw 1"><script>throw 1</script>',
    '![Logo](logo.png) [bad](javascript:alert(1)) [near](#/join) [good](https://example.com/)',
  ].join('\n\n');
  await app.open({ steps: [], output: { name: 'notes.md', text } });
  await app.run('Succeeded');

  const shown = app.results.getByRole('document');
  await expect(shown.getByRole('heading')).toHaveText('Notes');
  await expect(shown).toContainText('<script>throw 1</script>');
  await expect(shown.locator('img, script')).toHaveCount(0);
  await expect(shown.getByRole('link')).toHaveText(['good']);

  await app.button('Markdown source').click();
  await expect(app.results.locator('pre')).toHaveText(text);
});
