methods:
  # Ids of the methods to run; empty runs all. `panelbench methods` lists them.
  only: []
  # Python files with your own methods, such as methods/my_rule.py.
  files: []
  # `option: value` for every method that has the option, or `method.option: value` for one.
  options:
    gamma_m: 1.0
