"use strict";
// The least-squares line and its bands, as stats/lines.py and stats/dependence.py make them: the errors of one
// design are correlated, and so are those of one laboratory. A test holds the two to the same numbers.

const BAND_POINTS = 21;
// The correlation within a laboratory that is assumed where there are only two.
const TWO_LABORATORIES = 0.5;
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

// An upper bound of the correlation within a group, from a one-way analysis of variance of the residuals.
function correlationBound(groups, n, squares, level) {
  if (groups.length === n) return 0;
  const explained = sum(groups.map((group) => group.residual ** 2 / group.size));
  const between = explained / (groups.length - 2) / fQuantile(1 - level, groups.length - 2, n - groups.length);
  const within = (squares - explained) / (n - groups.length);
  const typicalSize = (n - sum(groups.map((group) => group.size ** 2)) / n) / (groups.length - 1);
  const total = between + (typicalSize - 1) * within;
  return total > 0 ? Math.min(Math.max((between - within) / total, 0), 1) : 1;
}

// The error variance, its degrees of freedom, and X'ΣX / n = [[a, b], [b, c]], for errors correlated within each group.
function uncertainty(u, residuals, groupOf, correlationLevel) {
  const n = u.length, squares = sum(residuals.map((r) => r * r)), byName = new Map();
  groupOf.forEach((name, i) => {
    const group = byName.get(name) ?? { size: 0, u: 0, residual: 0 };
    byName.set(name, { size: group.size + 1, u: group.u + u[i], residual: group.residual + residuals[i] });
  });
  const groups = [...byName.values()], over = (term) => sum(groups.map(term)) / n;
  const rho = groups.length === 2 ? TWO_LABORATORIES : correlationBound(groups, n, squares, correlationLevel);
  const a = 1 - rho + rho * over((g) => g.size ** 2), b = rho * over((g) => g.size * g.u), c = 1 - rho + rho * over((g) => g.u ** 2);
  const secondPower = 2 * (1 - rho) ** 2 + over((g) => (g.size ** 2 + g.u ** 2) * (2 * rho * (1 - rho) + rho ** 2 * g.size));
  const trace = n - a - c;
  const dof = trace ** 2 / (n + rho ** 2 * n * (over((g) => g.size ** 2) - 1) - 2 * secondPower + a * a + 2 * b * b + c * c);
  return { a, b, c, dof, variance: squares / trace };
}

// The slope, its p-value and the band, each the more cautious of those by design and by laboratory; or a note that says
// why there is no line.
function fitLine(x, y, designOf, laboratoryOf, { confidence, correlationLevel, fewestDesigns, noScatter }) {
  const flat = (values) => largest(values) - least(values) <= noScatter * largest(values.map(Math.abs));
  if (new Set(designOf).size < fewestDesigns) return { note: `a line needs ${fewestDesigns} designs` };
  if (flat(x)) return { note: "the variable has one value only" };
  if (flat(y)) return { note: "there is no scatter" };
  // With the regressors 1 and u, both of length √n and at right angles, X'X is n times the unit matrix.
  const n = x.length, centre = meanOf(x), level = meanOf(y), scale = Math.sqrt(meanOf(x.map((v) => (v - centre) ** 2)));
  const u = x.map((v) => (v - centre) / scale), rise = meanOf(u.map((v, i) => v * y[i]));
  const residuals = y.map((v, i) => v - level - rise * u[i]);
  const groupings = new Set(laboratoryOf).size > 1 ? [designOf, laboratoryOf] : [designOf];
  const models = groupings.map((groupOf) => uncertainty(u, residuals, groupOf, correlationLevel));
  const scales = models.map(({ dof, variance }) => Math.sqrt(fQuantile(confidence, 1, dof) * variance));
  const from = least(x), step = (largest(x) - from) / (BAND_POINTS - 1);
  const band = Array.from({ length: BAND_POINTS }, (_, k) => {
    const at = (from + k * step - centre) / scale;
    const halfWidth = (own) => largest(models.map(({ a, b, c }, i) => scales[i] * Math.sqrt(own + (a + 2 * b * at + c * at * at) / n)));
    return { x: from + k * step, fitted: level + rise * at, line: halfWidth(0), one: halfWidth(1) };
  });
  const p = largest(models.map(({ c, dof, variance }) => incompleteBeta(dof / (dof + (n * rise ** 2) / (variance * c)), dof / 2, 0.5)));
  return { slope: rise / scale, p, band };
}
