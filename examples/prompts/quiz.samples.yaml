science:
  audience: ten-year-olds
  topics: [volcanoes, magnets]
