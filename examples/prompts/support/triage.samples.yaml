double charge:
  company: Acme
  ticket: I was charged twice for one order.
