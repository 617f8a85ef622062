"""Headings for the dictionary's columns whose names are not words already. `table.column` holds in that table only."""

_SPECIMENS = {
    "b": "Spacing b", "t": "Plate thickness t", "L": "Span L", "stiffener": "Profile", "hw": "Web height h_{w}",
    "tw": "Web thickness t_{w}", "bf": "Flange width b_{f}", "tf": "Flange thickness t_{f}",
    "n_stiffeners": "Stiffeners", "B": "Overall width B", "L_plate": "Length of plating",
    "L_tripping": "Tripping length", "L_girder": "Span of girders", "I_girder": "Second moment of a girder",
    "n_spans": "Spans", "fy": "Yield stress f_{y}", "fy_stiffener": "Stiffener f_{y}", "fy_plate": "Plate f_{y}",
    "fy_web": "Web f_{y}", "fy_flange": "Flange f_{y}", "fy_nominal": "Specified f_{y}",
    "fu": "Tensile strength f_{u}", "fu_plate": "Plate f_{u}", "fu_web": "Web f_{u}", "fu_flange": "Flange f_{u}",
    "E": "Young's modulus E", "nu": "Poisson's ratio ν", "E_hardening": "Hardening modulus",
    "strain_hardening": "Strain where hardening starts", "e": "Eccentricity e", "M": "Moment M",
    "sigma_y": "Transverse stress σ_{y}", "tau": "Shear stress τ", "sigma_b": "Bending stress σ_{b}",
    "w0_plate": "Out-of-flatness", "w0_mode": "Out-of-flatness in the buckling mode", "w0_stiffener": "Bow",
    "w0_stiffener_unsigned": "Size of the bow", "v0_stiffener": "Sweep", "sigma_r": "Residual stress σ_{r}",
    "sigma_r_web": "Residual stress in the web", "eta": "Tension block η", "loss_length": "Length of metal loss",
    "loss_web": "Web height lost", "loss_flange": "Flange width lost", "P_test": "Collapse load",
    "sigma_test": "Collapse stress", "strength_ratio": "Strength σ_{u} / f_{y}", "P_buckle_test": "Plate buckling load",
    "failure_mode": "Observed mode", "interaction_index_published": "Interaction index, published",
    "as_built_twin": "As-built twin",
}  # fmt: skip
_COMPUTED = {
    "beta": "Plate slenderness β", "beta_4": "Torsional slenderness ratio β_{4}", "area_ratio": "Area ratio β_{5}",
    "column_slenderness": "Column slenderness λ", "moment_ratio": "Moment M / M_{p}", "area_mm2": "Area",
    "P_squash_kN": "Squash load", "P_plate_yield_kN": "Load at the plate's yield stress",
    "P_column_kN": "Column strength", "M_plastic_kNm": "Plastic moment M_{p}", "mode": "Predicted mode",
    "P_pred_kN": "Predicted load", "sigma_pred_MPa": "Predicted stress", "ratio": "Test / predicted",
    "predictions.quantity": "Predicts", "methods.quantity": "Predicts", "pre_bent": "Pre-bent",
    "collapse_deflections.ratio": "Measured / predicted", "collapse_deflections.load_ratio": "Load: test / predicted",
    "onset_load": "Plate buckling load", "P_stronger_bow_kN": "Load, stronger bow",
    "ratio_stronger_bow": "Ratio, stronger bow", "own_rule": "Rule of ours",
}  # fmt: skip
_METHODS = {
    "description": "How it is applied", "loads": "Loads beside axial compression", "modes": "Failure modes",
    "reverse_moment": "Moment that compresses the stiffener",
}  # fmt: skip
_MEASURED = {"imperfections.min": "Smallest", "imperfections.max": "Largest", "n_points": "Points"}

WORDS = _SPECIMENS | _COMPUTED | _METHODS | _MEASURED
