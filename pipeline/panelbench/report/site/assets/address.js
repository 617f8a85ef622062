"use strict";
// The explorer's view as an address, so that it can be linked to and comes back with Back.
// What an address asks for and the report does not have is named in `problems`, and never passed over.

// The filter as selection.js has it, or null. A link may give the `only` words to keep.
function readFilter(set, given) {
  const column = columnOf(set, given?.name), { name, min, max, without, only } = given ?? {};
  if (!column) return null;
  if (column.words) {
    if (!Array.isArray(only ?? without)) return null;
    return { name, without: column.words.filter((word) => (only ? !only.includes(word) : without.includes(word))) };
  }
  return !without && !only && [min, max].every((end) => end == null || Number.isFinite(end)) ? { name, min, max } : null;
}

function readFilters(set, text, problems) {
  let given;
  try {
    given = JSON.parse(text ?? "[]");
  } catch {
    // It is reported below, with whatever else is no list.
  }
  if (!Array.isArray(given)) problems.push("The filters in the address cannot be read, so none is applied.");
  return (Array.isArray(given) ? given : []).flatMap((one) => {
    const filter = readFilter(set, one), elsewhere = DATA.sets.map((other) => columnOf(other, one?.name)).find(Boolean);
    const words = elsewhere ? `The filter on “${plainHeadingOf(elsewhere)}”` : `The filter ${JSON.stringify(one)}`;
    if (!filter) problems.push(`${words} does not apply here, and is dropped.`);
    const absent = filter?.without ? (one.only ?? one.without).filter((word) => !columnOf(set, one.name).words.includes(word)) : [];
    if (absent.length) problems.push(`${words} named ${absent.map((word) => `“${word}”`).join(", ")}, which no ${set.word} here has.`);
    return filter ?? [];
  });
}

// `x` is null until the reader or a link has chosen it.
function readState(address) {
  const problems = [], set = DATA.sets.find(({ name }) => name === address.get("set")) ?? DATA.sets[0];
  if (set.name !== (address.get("set") ?? set.name)) problems.push(`This report has no set “${address.get("set")}”.`);
  const all = [...new Set(set.groups.map((group) => group.method))], asked = address.getAll("method").filter(Boolean);
  const lacking = asked.filter((method) => !all.includes(method));
  if (lacking.length) problems.push(`No method ${lacking.map((method) => `“${method}”`).join(" or ")} has a ratio under “${set.title}”.`);
  const column = (key, fits) => {
    const name = address.get(key), found = columnOf(set, name);
    if (name && !(found && fits(found))) problems.push(`There is no column “${name}” to ${key === "x" ? "plot against" : "colour by"} here.`);
    return found && fits(found) ? name : null;
  };
  return {
    set, all, problems, methods: address.has("method") ? all.filter((method) => asked.includes(method)) : all.slice(0, 1),
    x: column("x", ({ name }) => name !== "ratio"), colour: column("colour", ({ words }) => words) ?? set.colour,
    filters: readFilters(set, address.get("filters"), problems),
  };
}

function addressOf({ set, methods, x, colour, filters }) {
  const address = new URLSearchParams([["set", set.name], ...(methods.length ? methods : [""]).map((method) => ["method", method])]);
  if (x) address.set("x", x);
  if (colour !== set.colour) address.set("colour", colour);
  if (filters.length) address.set("filters", JSON.stringify(filters));
  return address;
}
