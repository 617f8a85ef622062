"use strict";
// The least-squares line and its bands, as stats/lines.py and stats/dependence.py make them: specimens of one design
// share a part of their error. A test holds the two to the same numbers.

const BAND_POINTS = 21;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const meanOf = (values) => sum(values) / values.length;
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const largest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

// Stirling's series, after a shift to where it is exact to rounding.
function logGamma(x) {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * x * x)) / (x * x)) / (x * x)) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}

// The regularised incomplete beta function, by the series 26.5.4 of Abramowitz and Stegun.
function incompleteBeta(x, a, b) {
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  let total = 1;
  for (let k = 0, term = 1; term > 1e-16 * total; k++) total += term *= (x * (a + b + k)) / (a + 1 + k);
  return (total / a) * Math.exp(a * Math.log(x) + b * Math.log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b));
}

function fQuantile(probability, d1, d2) {
  let low = 0, high = 1;
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2;
    if (incompleteBeta(middle, d1 / 2, d2 / 2) < probability) low = middle;
    else high = middle;
  }
  return (d2 * low) / (d1 * (1 - low));
}

// An upper bound of the correlation within a design, from a one-way analysis of variance of the residuals.
function correlationBound(designs, n, squares, level) {
  if (designs.length === n) return 0;
  const explained = sum(designs.map((design) => design.residual ** 2 / design.size));
  const between = explained / (designs.length - 2) / fQuantile(1 - level, designs.length - 2, n - designs.length);
  const within = (squares - explained) / (n - designs.length);
  const typicalSize = (n - sum(designs.map((design) => design.size ** 2)) / n) / (designs.length - 1);
  const total = between + (typicalSize - 1) * within;
  return total > 0 ? Math.min(Math.max((between - within) / total, 0), 1) : 1;
}

// The slope, its p-value and the band; or a note that says why there is no line.
function fitLine(x, y, designOf, { confidence, correlationLevel, fewestDesigns, noScatter }) {
  const flat = (values) => largest(values) - least(values) <= noScatter * largest(values.map(Math.abs));
  if (new Set(designOf).size < fewestDesigns) return { note: `a line needs ${fewestDesigns} designs` };
  if (flat(x)) return { note: "the variable has one value only" };
  if (flat(y)) return { note: "there is no scatter" };
  // With the regressors 1 and u, both of length √n and at right angles, X'X is n times the unit matrix.
  const n = x.length, centre = meanOf(x), level = meanOf(y), scale = Math.sqrt(meanOf(x.map((v) => (v - centre) ** 2)));
  const u = x.map((v) => (v - centre) / scale), rise = meanOf(u.map((v, i) => v * y[i]));
  const residuals = y.map((v, i) => v - level - rise * u[i]), squares = sum(residuals.map((r) => r * r));
  const byDesign = new Map();
  designOf.forEach((name, i) => {
    const design = byDesign.get(name) ?? { size: 0, u: 0, residual: 0 };
    byDesign.set(name, { size: design.size + 1, u: design.u + u[i], residual: design.residual + residuals[i] });
  });
  const designs = [...byDesign.values()], rho = correlationBound(designs, n, squares, correlationLevel);
  const over = (term) => sum(designs.map(term)) / n;
  // X'ΣX / n is [[a, b], [b, c]].
  const a = 1 - rho + rho * over((d) => d.size ** 2), b = rho * over((d) => d.size * d.u), c = 1 - rho + rho * over((d) => d.u ** 2);
  const twice = 2 * (1 - rho) ** 2 + over((d) => (d.size ** 2 + d.u ** 2) * (2 * rho * (1 - rho) + rho ** 2 * d.size));
  const trace = n - a - c, variance = squares / trace;
  const dof = trace ** 2 / (n + rho ** 2 * n * (over((d) => d.size ** 2) - 1) - 2 * twice + a * a + 2 * b * b + c * c);
  const t = Math.sqrt(fQuantile(confidence, 1, dof)), from = least(x), step = (largest(x) - from) / (BAND_POINTS - 1);
  const band = Array.from({ length: BAND_POINTS }, (_, k) => {
    const at = (from + k * step - centre) / scale, spread = (a + 2 * b * at + c * at * at) / n;
    return { x: from + k * step, fitted: level + rise * at, line: t * Math.sqrt(variance * spread), one: t * Math.sqrt(variance * (1 + spread)) };
  });
  return { slope: rise / scale, p: incompleteBeta(dof / (dof + (n * rise ** 2) / (variance * c)), dof / 2, 0.5), band };
}
