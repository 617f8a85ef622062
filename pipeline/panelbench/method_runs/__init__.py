"""Work that merely runs methods: Monte Carlo, sensitivities, curves, checks and published tables."""
