urgent, on the pro plan:
  question: Our checkout is down.
  tier: pro
  urgent: true

on the free plan:
  question: How do I export my data?
  tier: free
