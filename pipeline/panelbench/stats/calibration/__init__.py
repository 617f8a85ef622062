"""Safety factors from tests: EN 1990 Annex D.8, the predictive distribution, and reliability analysis."""
