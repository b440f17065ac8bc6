millrace: 1
name: Expense claims
description: Pays small claims at once, and asks a person about each large one.
inputSchema:
  type: object
  properties:
    file:
      format: file
      description: A CSV with the columns employee, purpose and amount.
      default:
        name: claims.csv
        text: |
          employee,purpose,amount
          Amara Okafor,Train to Leeds,86.40
          Jonas Lindqvist,Conference ticket,1150.00
          Mei Tanaka,Team lunch,212.75
          Rafael Duarte,Standing desk,640.00
          Priya Nair,Printer paper,18.90
steps:
  - id: claims
    component: /table/read
    input:
      file: { $input: file }
  - id: decide
    component: /flow/each
    input:
      items: { $step: claims }
      flow: Decide on a claim
      concurrency: 10
  - id: totals
    component: /table/group
    input:
      table: { $step: decide }
      by: [decision]
      aggregate:
        - { op: count, as: claims }
        - { op: sum, field: amount, as: amount }
output: { $step: totals }
flows:
  Decide on a claim:
    description: Gives one claim its decision.
    steps:
      - id: size
        component: /flow/switch
        input:
          value: { $input: $ }
          cases:
            - { name: large, field: amount, operator: gt, value: 500 }
      - id: ask
        component: /flow/approval
        when: { $step: size, path: large }
        input:
          message:
            { $template: 'Pay {{ input.employee }} {{ input.amount }} for "{{ input.purpose }}"?' }
          onReject: continue
      - id: verdict
        component: /code
        input:
          data:
            claim: { $input: $ }
            approved: { $step: ask, path: approved }
          source: |
            // Approved or refused
            export default ({ claim, approved }) => ({
              ...claim,
              decision: approved ? 'approved' : 'refused',
            });
      - id: pay
        component: /code
        when: { $step: size, path: otherwise }
        input:
          data: { $input: $ }
          source: |
            // Paid without asking
            export default (claim) => ({ ...claim, decision: 'paid at once' });
      - id: decided
        component: /flow/merge
        input:
          inputs: [{ $step: verdict }, { $step: pay }]
          mode: first
    output: { $step: decided }
    metadata:
      canvas:
        input: [0, 0]
        steps:
          size: [0, 190]
          ask: [400, 0]
          verdict: [660, 0]
          pay: [400, 266]
          decided: [660, 150]
        output: [660, 300]
test:
  cases:
    - name: large claims go as they are answered
      answers:
        decide/ask: [true, false]
      steps:
        totals: { result: { rowCount: 3 } }
        decide:
          result:
            - { decision: paid at once }
            - { decision: approved }
            - { decision: paid at once }
            - { decision: refused }
            - { decision: paid at once }
    - name: nobody is asked about a claim of exactly 500
      files:
        file: { name: one.csv, text: "employee,purpose,amount\nAnn,Chair,500\n" }
      steps:
        decide: { result: [{ decision: paid at once }] }
metadata:
  canvas:
    input: [0, 0]
    steps:
      claims: [260, 0]
      decide: [520, 0]
      totals: [260, 150]
    output: [520, 150]
