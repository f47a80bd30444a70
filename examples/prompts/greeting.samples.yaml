first name:
  name: Ada
