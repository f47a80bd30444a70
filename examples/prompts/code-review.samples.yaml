one file:
  scope: the change to checkout.ts
  target: error handling
