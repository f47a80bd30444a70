wrong size:
  company: Acme
  order_id: 4711
  total: 1249.5
  message: |-
    The desk is wider than your page said.
    I would like my money back.
