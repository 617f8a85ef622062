"""The columns of the calibrations, as heading and meaning."""

CALIBRATION: dict[str, tuple[str, ...]] = {
    "gamma_M_star_recommended": (
        "Factor to use, γ_{M}*",
        "Divide the prediction made with the nominal yield stress by this. It includes the bias, and allows for "
        "repeated designs, laboratories and unequal sizes",
    ),
    "r_d_recommended": (
        "r_{d}, recommended",
        "Design resistance of the factor to use, over the prediction at mean values",
    ),
    "gamma_M": ("γ_{M}", "Divides the characteristic resistance of EN 1990 D.8, not the prediction"),
    "gamma_M_star": ("γ_{M}*, independent", "Divides the prediction at nominal values, if tests are independent"),
    "gamma_M_star_correlated": ("γ_{M}*, designs", "The same, allowing for specimens of one design being alike"),
    "b": ("b", "Least-squares slope of the test on the prediction (EN 1990 eq. D.7)"),
    "V_delta": ("V_{δ}", "Scatter about that line (eq. D.13)"),
    "V_rt": ("V_{rt}", "Scatter from the basic variables, whose COVs are assumed"),
    "V_r": ("V_{r}", "Both scatters together"),
    "k_n": ("k_{n}", "Characteristic fractile factor (Table D1)"),
    "k_dn": ("k_{d,n}", "Design fractile factor (Table D2)"),
    "r_k": ("r_{k}", "Characteristic resistance over the prediction at mean values"),
    "r_d": ("r_{d}", "Design resistance over the prediction at mean values"),
    "mean_over_nominal": ("Mean / nominal", "The prediction at the mean over that at the nominal yield stress"),
    "phi": ("φ", "Multiplies the prediction at nominal values to reach the target reliability, by FORM"),
    "variant": ("Assumption", "What is assumed in this row"),
    "left_out": ("Left out", "The campaign that is left out"),
    "model": ("Model", "The distribution taken for the model uncertainty X = test / predicted"),
    "log_mean": ("Mean of ln X", "Centre of the logarithm of test / predicted"),
    "log_scale": ("Scale of ln X", "Multiplies Student's t, or the standard normal"),
    "dof": ("Degrees of freedom", "Of Student's t; empty for the normal distribution"),
    "fractile_5": ("5 % fractile", "The value of test / predicted that one in twenty falls below"),
    "fractile_design": ("Design fractile", "The value of test / predicted at the design probability"),
    "bias": ("Bias", "Mean of the lognormal model uncertainty"),
    "load_ratio": ("Load ratio", "Variable over total characteristic load"),
    "phi_needed": ("φ needed", "The resistance factor that reaches the target at this load ratio"),
    "beta_form": ("β by FORM", "Reliability index that the factor φ gives, by the first-order method"),
    "beta_sampled": ("β by sampling", "The same reliability index, by importance sampling"),
    "beta_sampled_error": ("Its standard error", "Standard error of the sampled reliability index"),
    "alpha_model": ("α, model", "Sensitivity factor of the model uncertainty"),
    "alpha_basic": ("α, basic variables", "Sensitivity factor of the yield stress and the dimensions"),
    "alpha_permanent": ("α, permanent load", "Sensitivity factor of the permanent load"),
    "alpha_variable": ("α, variable load", "Sensitivity factor of the variable load"),
    "factor": ("Factor", "The factor that is to be lowered"),
    "lower_by": ("Lower by", "How much lower it is to be"),
    "target": ("Target", "The factor then"),
    "more_tests": ("More tests", "Number of further independent tests that it would take"),
    "more_tests.limit": ("Limit", "The factor after endless testing"),
    "campaigns": ("Campaigns", "Number of campaigns"),
    "bias_corrections.verdict": ("Verdict", "Whether the line predicts a new campaign better than a constant"),
    "constant": ("Constant bias", "Mean of test / predicted, with no line"),
    "index_min": ("Index from", "The least interaction index that the line rests on"),
    "index_max": ("Index to", "The largest interaction index that the line rests on"),
    "error_constant": ("Error of the constant", "Root mean square, each campaign being predicted from the others"),
    "error_line": ("Error of the line", "Root mean square, each campaign being predicted from the others"),
}
# The headline table's own headers.
CALIBRATION |= {
    header: CALIBRATION[name]
    for header, name in {
        "γM": "gamma_M",
        "γM*": "gamma_M_star",
        "γM* corr.": "gamma_M_star_correlated",
        "γM* rec.": "gamma_M_star_recommended",
    }.items()
}
