dinner for four:
  dish: mushroom risotto
  guests: 4
