millrace: 1
name: Chunk a document for search
description: Turns a PDF, Word or HTML file into Markdown, and into chunks that know their headings and pages.
inputSchema:
  type: object
  properties:
    document:
      format: file
      description: A PDF, DOCX, HTML, Markdown or text file.
      default:
        name: handbook.html
        text: |
          <!doctype html>
          <title>Travel handbook</title>
          <nav><a href="/">Home</a> <a href="/people">People</a></nav>
          <main>
            <h1>Travel handbook</h1>
            <p>These rules hold for every trip that the company pays for.</p>
            <h2>Booking</h2>
            <p>Book at least two weeks ahead. Take the train where it needs less than five hours.</p>
            <ul>
              <li>Your team lead approves trips of up to three nights.</li>
              <li>Finance approves longer ones.</li>
            </ul>
            <h2>Allowances</h2>
            <h3>Hotels</h3>
            <table>
              <tr><th>Place</th><th>Per night</th></tr>
              <tr><td>Capital cities</td><td>€160</td></tr>
              <tr><td>Elsewhere</td><td>€110</td></tr>
            </table>
            <h3>Meals</h3>
            <p>You get <strong>€35</strong> for each full day, and need no receipts for it.</p>
          </main>
steps:
  - id: kind
    component: /document/classify
    input:
      file: { $input: document }
  - id: markdown
    component: /document/convert
    after: [kind]
    input:
      file: { $input: document }
  - id: chunks
    component: /document/chunk
    input:
      document: { $step: markdown }
      size: 800
      overlap: 80
  - id: sourced
    component: /table/compute
    input:
      table: { $step: chunks }
      columns:
        - { op: value, as: source, value: { $step: kind, path: title } }
  - id: lines
    component: /table/write
    input:
      table: { $step: sourced }
      format: jsonl
      name: chunks.jsonl
output:
  markdown: { $step: markdown }
  chunks: { $step: lines }
test:
  cases:
    - name: makes a chunk of each section, without the navigation
      steps:
        kind: { result: { kind: html, recommendation: convert } }
        sourced:
          result:
            - { source: Travel handbook, text: { $contains: every trip } }
            - { text: { $contains: '- Finance approves longer ones.' } }
            - { text: { $contains: '| Elsewhere | €110 |' } }
            - { text: { $contains: '**€35**' } }
    - name: takes plain text too
      files:
        document: { name: note.txt, text: Keep your receipts. }
      steps:
        chunks: { result: [{ text: Keep your receipts. }] }
metadata:
  canvas:
    input: [0, 0]
    steps:
      kind: [270, 0]
      markdown: [540, 0]
      chunks: [0, 168]
      sourced: [270, 168]
      lines: [540, 168]
    output: [810, 168]
