second question:
  chat_history:
    - { role: user, content: "Has order A7 left?" }
    - { role: assistant, content: It left on Monday. }
  question: When will it arrive?
