millrace: 1
name: Match payments to invoices
description: Checks a bank's export against your invoices, and makes a workbook of what is open, settled and unexplained.
inputSchema:
  type: object
  properties:
    invoices:
      format: file
      description: A table with the columns invoice, customer and total.
      default:
        name: invoices.csv
        text: |
          invoice,customer,total
          00417,Alder & Finch,1280.00
          00418,Brightwater Labs,342.50
          00419,Cobalt Freight,4975.20
          00420,Dunmore Bakery,186.75
          00421,Eastgate Clinic,2210.00
          00422,Harbour Café,97.30
    statement:
      format: file
      description: The bank's export, with the columns Date, Payer, Reference and Amount.
      default:
        name: statement.csv
        text: |
          Account statement for October 2026;;;
          ;;;
          Date;Payer;Reference;Amount
          02.10.2026;ALDER AND FINCH;00417;1.280,00
          09.10.2026;COBALT FREIGHT;00419;2.000,00
          14.10.2026;DUNMORE BAKERY;00420;186,75
          ;;;
          19.10.2026;COBALT FREIGHT;00419;2.975,20
          23.10.2026;EASTGATE CLINIC;00421;2.120,00
          27.10.2026;IRONBRIDGE TOOLS;00388;675,00
steps:
  - id: invoices
    component: /table/read
    input:
      file: { $input: invoices }
      textColumns: [invoice]
  - id: statement
    component: /table/read
    input:
      file: { $input: statement }
      textColumns: [Reference]
  - id: payments
    component: /table/group
    input:
      table: { $step: statement }
      by: [Reference]
      aggregate:
        - { op: sum, field: Amount, as: paid }
        - { op: max, field: Date, as: last_paid }
  - id: matched
    component: /table/join
    input:
      left: { $step: invoices }
      right: { $step: payments }
      on: [invoice]
      rightOn: [Reference]
      how: left
  - id: balances
    component: /table/compute
    input:
      table: { $step: matched }
      columns:
        - { op: default, field: paid, value: 0 }
        - { op: subtract, field: total, value: { field: paid }, as: open }
  - id: open
    component: /table/filter
    input:
      table: { $step: balances }
      where:
        - { field: open, operator: neq, value: 0 }
  - id: unexplained
    component: /table/join
    input:
      left: { $step: statement }
      right: { $step: invoices }
      on: [Reference]
      rightOn: [invoice]
      how: anti
  - id: workbook
    component: /table/write
    input:
      table: { $step: open }
      format: xlsx
      name: payments.xlsx
      sheet: Open
      moreSheets:
        - { name: Unexplained, table: { $step: unexplained } }
        - { name: All invoices, table: { $step: balances } }
output: { $step: workbook }
test:
  cases:
    - name: adds up part payments, and finds the short and the stray ones
      steps:
        open:
          result:
            - { invoice: '00418', paid: 0, open: 342.5 }
            - { invoice: '00421', paid: 2120, open: 90, last_paid: '2026-10-23' }
            - { invoice: '00422', paid: 0, open: 97.3 }
        unexplained:
          result: [{ Reference: '00388', Amount: 675 }]
      output: { outcome: success, result: { name: payments.xlsx } }
    - name: shows an invoice that was paid twice
      files:
        invoices: { name: a.csv, text: "invoice,customer,total\n7,Ann,0.30" }
        statement:
          name: b.csv
          text: "Date,Payer,Reference,Amount\n2026-10-01,ANN,7,0.30\n2026-10-02,ANN,7,0.30"
      steps:
        open: { result: [{ invoice: '7', open: -0.3 }] }
        unexplained: { result: [] }
metadata:
  canvas:
    input: [0, 140]
    steps:
      invoices: [270, 0]
      statement: [270, 140]
      payments: [540, 140]
      matched: [810, 0]
      unexplained: [540, 280]
      balances: [270, 420]
      open: [540, 420]
      workbook: [810, 420]
    output: [1080, 420]
