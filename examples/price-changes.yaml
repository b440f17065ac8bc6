millrace: 1
name: Check a supplier's prices
description: Compares a supplier's XML catalogue with your price list, and lists what is new, gone or has another price.
inputSchema:
  type: object
  properties:
    ours:
      format: file
      description: Your list, with the columns sku, name and price.
      default:
        name: price-list.csv
        text: |
          sku,name,price,shelf
          004711,"Hex bolt M8, 100 pieces",12.40,A1
          004712,"Hex nut M8, 100 pieces",4.90,A1
          005020,Wood glue 750 ml,8.75,C4
          006300,Masking tape 50 m,2.10,B2
          007145,Work gloves,6.00,D1
    catalogue:
      format: file
      description: XML with a product element for each article.
      default:
        name: catalogue.xml
        text: |
          <?xml version="1.0" encoding="UTF-8"?>
          <catalogue issued="2026-11-01">
            <product sku="004711"><title>Hex bolt M8, 100 pieces</title><price>12.40</price></product>
            <product sku="004712"><title>Hex nut M8, 100 pieces</title><price>5.35</price></product>
            <product sku="005020"><title>Wood glue 750 ml</title><price>7.95</price></product>
            <product sku="007145"><title>Work gloves</title><price>6.00</price></product>
            <product sku="008810"><title>Brush &amp; roller set</title><price>14.50</price></product>
          </catalogue>
steps:
  - id: ours
    component: /table/read
    input:
      file: { $input: ours }
      textColumns: [sku]
  - id: catalogue
    component: /xml/table
    input:
      source: { $input: catalogue }
      element: product
  - id: renamed
    component: /table/select
    input:
      table: { $step: catalogue }
      rename:
        - { field: '@sku', as: sku }
        - { field: title, as: name }
  - id: theirs
    component: /table/compute
    input:
      table: { $step: renamed }
      columns:
        - { op: number, field: price }
  - id: changes
    component: /table/compare
    input:
      left: { $step: ours }
      right: { $step: theirs }
      on: [sku]
  - id: workbook
    component: /table/write
    input:
      table: { $step: changes, path: changed }
      format: xlsx
      name: price-changes.xlsx
      sheet: Changed
      moreSheets:
        - { name: New, table: { $step: changes, path: added } }
        - { name: Gone, table: { $step: changes, path: removed } }
output: { $step: workbook }
test:
  cases:
    - name: finds two new prices, a new article and one that is gone
      steps:
        changes:
          result:
            changed:
              - { sku: '004712', column: price, old: 4.9, new: 5.35 }
              - { sku: '005020', column: price, old: 8.75, new: 7.95 }
            added: [{ sku: '008810', name: Brush & roller set }]
            removed: [{ sku: '006300' }]
            unchanged: 2
    - name: stops at a catalogue that breaks off
      files:
        catalogue: { name: cut.xml, text: '<catalogue><product sku="004711">' }
      output: { outcome: failed, error: { step: catalogue } }
metadata:
  canvas:
    input: [0, 0]
    steps:
      catalogue: [270, 0]
      renamed: [540, 0]
      theirs: [810, 0]
      ours: [270, 210]
      changes: [540, 210]
      workbook: [810, 210]
    output: [810, 350]
