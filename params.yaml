methods:
  # Ids of the methods to run; empty runs all. `panelbench methods` lists them.
  only: []
  # Python files with your own methods, such as methods/my_rule.py.
  files: []
  # `option: value` for every method that has the option, or `method.option: value` for one.
  options:
    gamma_m: 1.0

stats:
  confidence: 0.95
  # The bootstrap, which draws whole designs.
  resamples: 2000
  seed: 433
  # true leaves out the predictions that are flagged as outside a method's validity.
  within_validity: false
  # true counts campaigns that are marked synthetic.
  synthetic: false

# Every value here is an ASSUMPTION, not a measurement. Replace them with your own.
calibration:
  beta: 3.8  # Target reliability index.
  alpha_R: 0.8  # Sensitivity factor of the resistance.
  fy_mean_over_nominal: 1.15
  # COV of each basic variable.
  scatter: {fy: 0.07, E: 0.03, t: 0.03, tw: 0.03, tf: 0.03, hw: 0.01}
  # The scatter of test / predicted between laboratories, which a few of them cannot show: this COV, or this share of
  # a method's variance if that is more. In the recommended factor and the intervals it counts as `dof` laboratories.
  laboratories: {cov: 0.06, share: 0.25, dof: 4}
  # No factor is recommended where it would exceed this.
  largest_factor: 3
  # For the resistance factor by FORM: partial factor, mean over characteristic value, and COV.
  permanent_load: {factor: 1.35, bias: 1.0, cov: 0.1}
  variable_load: {factor: 1.5, bias: 0.8, cov: 0.25}
  # The variable load's share of the total.
  load_ratios: [0.2, 0.4, 0.6, 0.8]
  # How many more tests would lower the factor by these shares?
  lower_by: [0.02, 0.05, 0.1]

buckling_study:
  cases: 1000  # Random plates for each of two, three and five load components.
  seed: 1985
