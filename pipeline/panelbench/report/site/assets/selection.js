"use strict";
// The explorer's selection: which rows its filters keep, the command that keeps the same, and the rows as CSV.
// A filter is { name, min, max } on numbers, or { name, without: [words] } on words.

// As in stats/where.py, numbers this close are equal.
const CLOSE = 1e-9;
const QUOTES = [["'", "'"], ['"', '"'], ["“", "”"]];
const active = (filter) => (filter.without ? filter.without.length > 0 : filter.min != null || filter.max != null);

function keeper(set, filters) {
  const tests = filters.filter(active).map(({ name, min, max, without }) => {
    const column = columnOf(set, name), read = reader(set, column);
    if (without) {
      const dropped = new Set(without), kept = column.words.map((word) => !dropped.has(word));
      return (row) => kept[read(row)];
    }
    const low = min == null ? -Infinity : min - CLOSE * Math.abs(min), high = max == null ? Infinity : max + CLOSE * Math.abs(max);
    return (row) => read(row) !== null && read(row) >= low && read(row) <= high;
  });
  return (row) => tests.every((test) => test(row));
}

// The filter language has no escapes, so a text takes the marks that it does not hold.
function quoted(text, marks) {
  const pair = marks.find(([, close]) => !text.includes(close) && !(close === "”" && text.includes("’")));
  if (!pair) throw new RangeError(`No command can repeat this: --where cannot quote ${text}`);
  return pair[0] + text + pair[1];
}

function condition(set, { name, min, max, without }) {
  const column = columnOf(set, name).arithmetic || /^(?!(and|or|not|in|is)$)[a-z_]\w*$/i.test(name) ? name : quoted(name, [["`", "`"]]);
  if (!without) return [min != null && `${column} >= ${min}`, max != null && `${column} <= ${max}`].filter(Boolean).join(" and ");
  const dropped = new Set(without), kept = columnOf(set, name).words.filter((word) => !dropped.has(word));
  const list = (words) => `(${words.map((word) => quoted(word, QUOTES)).join(", ")})`;
  if (kept.length && kept.length <= without.length && !kept.includes("")) return `${column} in ${list(kept)}`;
  const named = without.filter(Boolean);
  return [named.length && `${column} not in ${list(named)}`, dropped.has("") && `${column} is not empty`].filter(Boolean).join(" and ");
}

// Double quotes serve every shell, Windows's too, unless the text holds a mark that one of them would act on.
function argument(text) {
  if (/^\w[\w.-]*$/.test(text)) return text;
  return /["$`\\!%“”\n]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

function commandFor(set, methods, filters) {
  try {
    const used = filters.filter(active), conditions = used.map((filter) => condition(set, filter));
    // A filter that names the damage would let damaged specimens in.
    if (used.some(({ name }) => name === "damage") && !set.flags.includes("--damaged")) conditions.push("not damaged");
    const where = conditions.length ? ["--where", argument(conditions.join(" and "))] : [];
    return ["panelbench compare", ...set.flags, ...methods.flatMap((method) => ["--method", argument(method)]), ...where].join(" ");
  } catch (error) {
    if (error instanceof RangeError) return error.message;
    throw error;
  }
}

// As in writers/csv_text.py, text that a spreadsheet would run gets an apostrophe.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = /^(?:[=@\t\r]|[+-][0-9.]*[^0-9.])/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// Every column of the selected rows. The command stands in the last column of the first row.
function csvOf(set, groups, command) {
  const readers = set.columns.map((column) => (column.words ? wordReader(set, column.name) : reader(set, column)));
  const rows = groups.flatMap(({ method, rows }) => rows.map((row) => [method, ...readers.map((read) => read(row)), ""]));
  if (rows.length) rows[0].splice(-1, 1, command);
  return [["method", ...set.columns.map((column) => column.header), "command"], ...rows].map((row) => row.map(csvCell).join(",")).join("\r\n") + "\r\n";
}
