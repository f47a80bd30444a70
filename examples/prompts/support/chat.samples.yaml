cracked kettle:
  company: Acme
  examples: []
  history:
    - { role: user, content: My kettle arrived today. }
    - { role: assistant, content: "Good to hear. How can I help?" }
  docs:
    - { title: Returns, text: You can return anything within 30 days. }
    - { title: Damage, text: We replace what arrives damaged. }
  photos: [{ file: kettle.png }]
  question: It is cracked. What now?

late parcel:
  company: Acme
  examples:
    - { question: "Do you ship abroad?", answer: "Yes, to 30 countries." }
  history: []
  docs:
    - { title: Delivery, text: Parcels take three to five working days. }
  photos: []
  question: Where is my order?
