millrace: 1
name: Monthly sales report
description: Turns a shop's orders into a table by region and month, a chart and a short summary, all in one ZIP.
timezone: Europe/Warsaw
inputSchema:
  type: object
  properties:
    orders:
      format: file
      description: Orders with the fields placed, region, quantity and price.
      default:
        name: orders.jsonl
        text: |
          {"id":9007199254740993,"placed":"2026-07-03T09:12:00Z","region":"North","quantity":12,"price":19.9}
          {"id":9007199254740994,"placed":"2026-07-11T14:40:00Z","region":"South","quantity":3,"price":149}
          {"id":9007199254740995,"placed":"2026-07-24T08:05:00Z","region":"West","quantity":40,"price":4.35}
          {"id":9007199254740996,"placed":"2026-07-31T22:30:00Z","region":"North","quantity":2,"price":149}
          {"id":9007199254740997,"placed":"2026-08-08T11:00:00Z","region":"South","quantity":25,"price":19.9}
          {"id":9007199254740998,"placed":"2026-08-19T16:22:00Z","region":"West","quantity":60,"price":4.35}
          {"id":9007199254740999,"placed":"2026-09-02T07:48:00Z","region":"North","quantity":30,"price":19.9}
          {"id":9007199254741000,"placed":"2026-09-15T13:15:00Z","region":"South","quantity":4,"price":149}
          {"id":9007199254741001,"placed":"2026-09-21T10:31:00Z","region":"West","quantity":18,"price":19.9}
          {"id":9007199254741002,"placed":"2026-09-28T18:02:00Z","region":"North","quantity":20,"price":4.35}
steps:
  - id: orders
    component: /table/read
    input:
      file: { $input: orders }
  - id: months
    component: /date/convert-column
    input:
      table: { $step: orders }
      field: placed
      as: month
      format: yyyy-MM
  - id: sales
    component: /table/compute
    input:
      table: { $step: months }
      columns:
        - { op: multiply, field: quantity, value: { field: price }, as: sales }
  - id: by_region
    component: /table/pivot
    input:
      table: { $step: sales }
      by: [region]
      columns: month
      op: sum
      field: sales
      fill: 0
  - id: workbook
    component: /table/write
    input:
      table: { $step: by_region }
      format: xlsx
      name: sales.xlsx
  - id: chart
    component: /table/chart
    input:
      table: { $step: sales }
      type: bar
      x: month
      y: [sales]
      series: region
      title: Sales by month
      name: sales.svg
  - id: by_month
    component: /table/group
    input:
      table: { $step: sales }
      by: [month]
      aggregate:
        - { op: sum, field: sales, as: sales }
        - { op: count, as: orders }
  - id: summary
    component: /text/template
    input:
      data: { $step: by_month }
      name: summary.txt
      template: |
        Sales by month
        {% for row in data -%}
        {{ row.month }}: {{ row.sales }} from {{ row.orders }} orders
        {% endfor -%}
  - id: report
    component: /zip/pack
    input:
      files: [{ $step: workbook }, { $step: chart }, { $step: summary }]
      name: sales-report.zip
output:
  chart: { $step: chart }
  report: { $step: report }
test:
  cases:
    - name: counts the order of 22:30 UTC on 31 July in August, as the shop's clock does
      steps:
        by_region:
          result:
            - { region: North, 2026-07: 238.8, 2026-08: 298, 2026-09: 684 }
            - { region: South, 2026-07: 447, 2026-08: 497.5, 2026-09: 596 }
            - { region: West, 2026-07: 174, 2026-08: 261, 2026-09: 358.2 }
        summary:
          result: { text: { $contains: '2026-08: 1056.5 from 3 orders' } }
        chart:
          result: { text: { $contains: Sales by month } }
      output: { outcome: success, result: { report: { name: sales-report.zip } } }
    - name: stops at an order whose date cannot be read
      files:
        orders:
          name: orders.csv
          text: "placed,region,quantity,price\n2026-07-03,North,1,5\nsoon,South,1,5"
      output: { outcome: failed, error: { step: months, message: { $contains: soon } } }
metadata:
  canvas:
    input: [0, 0]
    steps:
      orders: [260, 0]
      months: [520, 0]
      sales: [0, 170]
      by_region: [260, 170]
      workbook: [520, 170]
      chart: [260, 310]
      by_month: [260, 450]
      summary: [520, 450]
      report: [780, 310]
    output: [1040, 310]
