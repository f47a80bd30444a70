two tickets:
  tickets:
    - { title: Checkout is down, urgent: true }
    - { title: Typo on the home page }
