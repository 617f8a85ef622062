# Outputs are kept while a stage runs and never cached: a refused run leaves them whole, a user's file among them
# stays, and no remote is needed.
stages:
  # DVC stops at a section that params.yaml lacks. So the stages watch these copies, which always exist.
  split-params:
    cmd: panelbench split-params
    params:
      - params.yaml:
    outs:
      - processed/params/methods.yaml: &kept {cache: false, persist: true}
      - processed/params/stats.yaml: *kept
      - processed/params/calibration.yaml: *kept
      - processed/params/buckling_study.yaml: *kept

  ingest:
    cmd: panelbench ingest
    deps:
      - raw
      - pipeline/panelbench/campaigns
      - pipeline/panelbench/conversion.py
      - pipeline/panelbench/expressions
      - pipeline/panelbench/fields
      - pipeline/panelbench/files
      - pipeline/panelbench/findings.py
      - pipeline/panelbench/jobs.py
      - pipeline/panelbench/measurements
      - pipeline/panelbench/mechanics
      - pipeline/panelbench/notebook.py
      - pipeline/panelbench/progress.py
      - pipeline/panelbench/stages
      - pipeline/panelbench/typed_columns
      - pipeline/panelbench/user_cache.py
      - pipeline/panelbench/version.py
      - pipeline/panelbench/worker_process.py
      - pipeline/panelbench/workers.py
    outs:
      - processed/specimens.parquet: *kept
      - processed/campaigns.parquet: *kept
      - processed/origins.parquet: *kept
      - processed/imperfections.parquet: *kept
      - processed/residual_stresses.parquet: *kept
      - processed/response_points.parquet: *kept
      - processed/published.parquet: *kept
      - processed/outside_predictions.parquet: *kept
      - processed/records.parquet: *kept
      - processed/curves.parquet: *kept
      - processed/holds.parquet: *kept
      - processed/surveys.parquet: *kept
      - processed/survey_points.parquet: *kept
      - processed/survey_modes.parquet: *kept
      - processed/stress_profiles.parquet: *kept
      - processed/coupons.parquet: *kept
      - processed/findings.parquet: *kept
      - processed/records: *kept

  predict:
    cmd: panelbench predict
    deps:
      - methods
      - processed/params/methods.yaml
      - pipeline/panelbench/campaigns
      - pipeline/panelbench/conversion.py
      - pipeline/panelbench/expressions
      - pipeline/panelbench/fe
      - pipeline/panelbench/fields
      - pipeline/panelbench/files
      - pipeline/panelbench/findings.py
      - pipeline/panelbench/jobs.py
      - pipeline/panelbench/measurements
      - pipeline/panelbench/mechanics
      - pipeline/panelbench/methods
      - pipeline/panelbench/notebook.py
      - pipeline/panelbench/progress.py
      - pipeline/panelbench/stages
      - pipeline/panelbench/method_runs
      - pipeline/panelbench/typed_columns
      - pipeline/panelbench/user_cache.py
      - pipeline/panelbench/version.py
      - pipeline/panelbench/worker_process.py
      - pipeline/panelbench/workers.py
      - processed/specimens.parquet
      - processed/campaigns.parquet
      - processed/surveys.parquet
      - processed/survey_points.parquet
      - processed/outside_predictions.parquet
      - processed/published.parquet
      - processed/response_points.parquet
    outs:
      - processed/predictions.parquet: *kept
      - processed/methods.parquet: *kept
      - processed/parameters.parquet: *kept
      - processed/checks.parquet: *kept
      - processed/collapse_curves.parquet: *kept
      - processed/collapse_summary.parquet: *kept
      - processed/collapse_deflections.parquet: *kept
      - processed/reproduction.parquet: *kept
      - processed/rule_basis.parquet: *kept

  stats:
    cmd: panelbench stats
    deps:
      - methods
      - processed/params/methods.yaml
      - processed/params/stats.yaml
      - processed/params/calibration.yaml
      - pipeline/panelbench/campaigns
      - pipeline/panelbench/conversion.py
      - pipeline/panelbench/expressions
      - pipeline/panelbench/fe
      - pipeline/panelbench/fields
      - pipeline/panelbench/files
      - pipeline/panelbench/findings.py
      - pipeline/panelbench/jobs.py
      - pipeline/panelbench/measurements
      - pipeline/panelbench/mechanics
      - pipeline/panelbench/method_runs
      - pipeline/panelbench/methods
      - pipeline/panelbench/notebook.py
      - pipeline/panelbench/progress.py
      - pipeline/panelbench/stages
      - pipeline/panelbench/stats
      - pipeline/panelbench/typed_columns
      - pipeline/panelbench/user_cache.py
      - pipeline/panelbench/version.py
      - pipeline/panelbench/worker_process.py
      - pipeline/panelbench/workers.py
      - processed/predictions.parquet
      - processed/methods.parquet
      - processed/specimens.parquet
      - processed/parameters.parquet
      - processed/campaigns.parquet
      - processed/origins.parquet
      - processed/response_points.parquet
      - processed/rule_basis.parquet
    metrics:
      - metrics.json: *kept
    outs:
      - processed/numerical_regions.parquet: *kept
      - processed/regions.parquet: *kept
      - processed/summary.parquet: *kept
      - processed/summary_by_campaign.parquet: *kept
      - processed/summary_damaged.parquet: *kept
      - processed/ranking.parquet: *kept
      - processed/method_pairs.parquet: *kept
      - processed/ratios.parquet: *kept
      - processed/exclusions.parquet: *kept
      - processed/exclusion_reasons.parquet: *kept
      - processed/distributions.parquet: *kept
      - processed/mode_scores.parquet: *kept
      - processed/observed_modes.parquet: *kept
      - processed/trends.parquet: *kept
      - processed/trend_bands.parquet: *kept
      - processed/trend_influence.parquet: *kept
      - processed/behaviour_points.parquet: *kept
      - processed/behaviour_fits.parquet: *kept
      - processed/behaviour_bands.parquet: *kept
      - processed/index_separation.parquet: *kept
      - processed/sensitivities.parquet: *kept
      - processed/numerical_sensitivities.parquet: *kept
      - processed/nominal_steel.parquet: *kept
      - processed/factors.parquet: *kept
      - processed/calibration.parquet: *kept
      - processed/calibration_variants.parquet: *kept
      - processed/model_uncertainty.parquet: *kept
      - processed/resistance_factors.parquet: *kept
      - processed/campaigns_left_out.parquet: *kept
      - processed/more_tests.parquet: *kept
      - processed/bias_corrections.parquet: *kept
      - processed/numerical_ratios.parquet: *kept
      - processed/numerical_summary.parquet: *kept
      - processed/numerical_groups.parquet: *kept
      - processed/numerical_trends.parquet: *kept
      - processed/numerical_trend_bands.parquet: *kept
      - processed/numerical_exclusions.parquet: *kept

  buckling-study:
    cmd: panelbench buckling-study
    deps:
      - processed/params/buckling_study.yaml
      - pipeline/panelbench/conversion.py
      - pipeline/panelbench/expressions
      - pipeline/panelbench/fields
      - pipeline/panelbench/files
      - pipeline/panelbench/findings.py
      - pipeline/panelbench/jobs.py
      - pipeline/panelbench/mechanics
      - pipeline/panelbench/notebook.py
      - pipeline/panelbench/progress.py
      - pipeline/panelbench/stages
      - pipeline/panelbench/stats
      - pipeline/panelbench/user_cache.py
      - pipeline/panelbench/version.py
      - pipeline/panelbench/worker_process.py
      - pipeline/panelbench/workers.py
    outs:
      - processed/buckling_cases.parquet: *kept
      - processed/buckling_summary.parquet: *kept
      - processed/buckling_diagrams.parquet: *kept

  report:
    cmd: panelbench report
    deps:
      - pipeline/panelbench/campaigns
      - pipeline/panelbench/conversion.py
      - pipeline/panelbench/expressions
      - pipeline/panelbench/fe
      - pipeline/panelbench/fields
      - pipeline/panelbench/files
      - pipeline/panelbench/findings.py
      - pipeline/panelbench/jobs.py
      - pipeline/panelbench/measurements
      - pipeline/panelbench/mechanics
      - pipeline/panelbench/method_runs
      - pipeline/panelbench/methods
      - pipeline/panelbench/notebook.py
      - pipeline/panelbench/progress.py
      - pipeline/panelbench/report
      - pipeline/panelbench/stages
      - pipeline/panelbench/stats
      - pipeline/panelbench/typed_columns
      - pipeline/panelbench/user_cache.py
      - pipeline/panelbench/version.py
      - pipeline/panelbench/worker_process.py
      - pipeline/panelbench/workers.py
      - processed/specimens.parquet
      - processed/campaigns.parquet
      - processed/origins.parquet
      - processed/imperfections.parquet
      - processed/residual_stresses.parquet
      - processed/response_points.parquet
      - processed/published.parquet
      - processed/outside_predictions.parquet
      - processed/records.parquet
      - processed/curves.parquet
      - processed/holds.parquet
      - processed/surveys.parquet
      - processed/survey_points.parquet
      - processed/survey_modes.parquet
      - processed/stress_profiles.parquet
      - processed/coupons.parquet
      - processed/findings.parquet
      - processed/predictions.parquet
      - processed/methods.parquet
      - processed/parameters.parquet
      - processed/checks.parquet
      - processed/collapse_curves.parquet
      - processed/collapse_summary.parquet
      - processed/collapse_deflections.parquet
      - processed/rule_basis.parquet
      - processed/reproduction.parquet
      - processed/summary.parquet
      - processed/summary_by_campaign.parquet
      - processed/summary_damaged.parquet
      - processed/ranking.parquet
      - processed/exclusion_reasons.parquet
      - processed/sensitivities.parquet
      - processed/nominal_steel.parquet
      - processed/factors.parquet
      - processed/numerical_sensitivities.parquet
      - processed/calibration.parquet
      - processed/calibration_variants.parquet
      - processed/model_uncertainty.parquet
      - processed/resistance_factors.parquet
      - processed/campaigns_left_out.parquet
      - processed/more_tests.parquet
      - processed/bias_corrections.parquet
      - processed/method_pairs.parquet
      - processed/ratios.parquet
      - processed/exclusions.parquet
      - processed/distributions.parquet
      - processed/mode_scores.parquet
      - processed/observed_modes.parquet
      - processed/trends.parquet
      - processed/trend_bands.parquet
      - processed/trend_influence.parquet
      - processed/behaviour_points.parquet
      - processed/behaviour_fits.parquet
      - processed/behaviour_bands.parquet
      - processed/index_separation.parquet
      - processed/regions.parquet
      - processed/numerical_ratios.parquet
      - processed/numerical_regions.parquet
      - processed/numerical_summary.parquet
      - processed/numerical_groups.parquet
      - processed/numerical_trends.parquet
      - processed/numerical_trend_bands.parquet
      - processed/numerical_exclusions.parquet
      - processed/buckling_cases.parquet
      - processed/buckling_summary.parquet
      - processed/buckling_diagrams.parquet
    outs:
      - processed/datapackage.json: *kept
      - reports/index.html: *kept
      - reports/comparison.html: *kept
      - reports/numerical.html: *kept
      - reports/case.html: *kept
      - reports/published.html: *kept
      - reports/data.html: *kept
      - reports/explorer.html: *kept
      - reports/README.md: *kept
      - reports/tables.xlsx: *kept
      - reports/tables: *kept
      - reports/figures: *kept
      - reports/methods: *kept
      - reports/specimens: *kept
      - reports/assets: *kept
