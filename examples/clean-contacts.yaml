millrace: 1
name: Clean a contact list
description: Tidies names and addresses, drops duplicates and those who opted out, and sets bad addresses aside.
inputSchema:
  type: object
  properties:
    contacts:
      format: file
      description: A table with the columns Name, E-mail, Phone, Postcode and Updated.
      default:
        name: contacts.csv
        text: |
          Name,E-mail,Phone,Postcode,Updated
          amara okafor,Amara.Okafor@example.com,+441632960114,01103,14 Mar 2026
          JONAS LINDQVIST, jonas@example.org ,0046701740605,41105,2 Jan 2026
          Mei Tanaka,mei.tanaka@example,+81355501234,10001,30 Jun 2026
          Amara Okafor,amara.okafor@example.com,+441632960871,01103,21 Sep 2026
          Rafael Duarte,rafael@example.net,+351210000123,04538,9 Aug 2026
          priya nair,PRIYA@EXAMPLE.COM,,08034,17 May 2026
          Tomasz Wolny,,+48225550147,00950,4 Feb 2026
    optOuts:
      format: file
      description: A table with the column email.
      default:
        name: opt-outs.csv
        text: |
          email
          Rafael@example.net
steps:
  - id: contacts
    component: /table/read
    input:
      file: { $input: contacts }
      textColumns: [Phone, Postcode]
  - id: opt_outs
    component: /table/read
    input:
      file: { $input: optOuts }
  - id: tidy
    component: /table/compute
    input:
      table: { $step: contacts }
      columns:
        - { op: capitalize, field: Name }
        - { op: trim, field: E-mail }
        - { op: lower, field: E-mail }
  - id: valid
    component: /table/filter
    input:
      table: { $step: tidy }
      where:
        - { field: E-mail, operator: matches, value: '^[^@\s]+@[^@\s]+\.[^@\s]+$' }
  - id: to_check
    component: /table/join
    input:
      left: { $step: tidy }
      right: { $step: valid }
      on: [E-mail]
      how: anti
  - id: newest_first
    component: /table/sort
    input:
      table: { $step: valid }
      by: [{ field: Updated, order: desc }]
  - id: unique
    component: /table/dedupe
    input:
      table: { $step: newest_first }
      by: [E-mail]
  - id: willing
    component: /table/join
    input:
      left: { $step: unique }
      right: { $step: opt_outs }
      on: [E-mail]
      rightOn: [email]
      how: anti
      ignoreCase: true
  - id: workbook
    component: /table/write
    input:
      table: { $step: willing }
      format: xlsx
      name: contacts.xlsx
      sheet: Contacts
      moreSheets:
        - { name: To check, table: { $step: to_check } }
output: { $step: workbook }
test:
  cases:
    - name: keeps the newest row of each address, with its leading zeros
      steps:
        willing:
          result:
            - { Name: Amara Okafor, Phone: '+441632960871', Postcode: '01103' }
            - { Name: Priya Nair, E-mail: priya@example.com, Updated: '2026-05-17' }
            - { Name: Jonas Lindqvist, E-mail: jonas@example.org, Phone: '0046701740605' }
        to_check:
          result: [{ Name: Mei Tanaka }, { Name: Tomasz Wolny }]
    - name: keeps everyone if nobody has opted out
      files:
        optOuts: { name: none.csv, text: email }
      steps:
        willing: { result: { rowCount: 4 } }
metadata:
  canvas:
    input: [0, 0]
    steps:
      contacts: [270, 0]
      tidy: [540, 0]
      valid: [810, 0]
      newest_first: [270, 140]
      unique: [540, 140]
      opt_outs: [270, 280]
      willing: [810, 280]
      to_check: [1080, 140]
      workbook: [810, 420]
    output: [1080, 420]
