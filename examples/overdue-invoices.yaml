millrace: 1
name: Overdue invoices
description: Totals what each customer owes on invoices that are more than 30 days overdue.
inputSchema:
  type: object
  properties:
    file:
      format: file
      description: A CSV with the columns customer, amount and days_overdue.
      default:
        name: invoices.csv
        text: |
          invoice,customer,region,issued,amount,days_overdue
          INV-2041,Alder & Finch,North,2026-09-02,1280.00,64
          INV-2042,Brightwater Labs,West,2026-09-05,342.50,61
          INV-2043,Cobalt Freight,South,2026-09-09,4975.20,57
          INV-2044,Dunmore Bakery,North,2026-09-14,186.75,0
          INV-2045,Eastgate Clinic,East,2026-09-18,2210.00,48
          INV-2046,Alder & Finch,North,2026-09-21,640.40,45
          INV-2047,"Fenwick, Ames & Co",East,2026-09-25,1533.10,41
          INV-2048,Cobalt Freight,South,2026-09-28,3120.00,38
          INV-2049,Glasshouse Studio,West,2026-09-30,899.99,36
          INV-2050,Brightwater Labs,West,2026-10-02,1204.00,34
          INV-2051,Harbour Café,South,2026-10-03,97.30,33
          INV-2052,Eastgate Clinic,East,2026-10-05,760.00,31
          INV-2053,Dunmore Bakery,North,2026-10-06,214.60,30
          INV-2054,Cobalt Freight,South,2026-10-09,2890.45,27
          INV-2055,Ironbridge Tools,North,2026-10-12,1675.00,24
          INV-2056,Glasshouse Studio,West,2026-10-15,450.00,0
          INV-2057,Alder & Finch,North,2026-10-19,1118.25,17
          INV-2058,Harbour Café,South,2026-10-22,132.80,14
          INV-2059,"Fenwick, Ames & Co",East,2026-10-26,2047.00,10
          INV-2060,Brightwater Labs,West,2026-10-29,518.90,7
          INV-2061,Ironbridge Tools,North,2026-11-02,3305.00,3
          INV-2062,Eastgate Clinic,East,2026-11-06,1490.00,0
          INV-2063,Cobalt Freight,South,2026-11-10,2760.35,0
          INV-2064,Dunmore Bakery,North,2026-11-13,198.10,0
steps:
  - id: invoices
    component: /table/read
    input:
      file: { $input: file }
  - id: overdue
    component: /table/filter
    input:
      table: { $step: invoices }
      where:
        - { field: days_overdue, operator: gt, value: 30 }
  - id: by_customer
    component: /table/group
    input:
      table: { $step: overdue }
      by: [customer]
      aggregate:
        - { op: sum, field: amount, as: owed }
        - { op: count, as: invoices }
  - id: report
    component: /table/write
    input:
      table: { $step: by_customer }
      format: csv
      name: overdue-by-customer.csv
output: { $step: report }
test:
  cases:
    - name: leaves out an invoice that is just 30 days overdue
      files:
        file:
          name: invoices.csv
          text: "customer,amount,days_overdue\nAnn,0.10,31\nBen,50,30\nAnn,0.20,90"
      output:
        outcome: success
        result: { text: "customer,owed,invoices\nAnn,0.3,2" }
metadata:
  canvas:
    input: [0, 0]
    steps:
      invoices: [260, 0]
      overdue: [520, 0]
      by_customer: [0, 150]
      report: [260, 150]
    output: [520, 150]
