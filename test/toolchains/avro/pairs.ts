/** Seeded pairs of valid schemas: a random one, and the same after a few edits of the kinds that people make. */
export function createPairs(seed: number) {
  let state = seed;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <Item>(items: Item[]) => items[below(items.length)]!;
  const primitives = ["null", "boolean", "int", "long", "float", "double", "bytes", "string"];
  let count = 0;

  /** Named types are shared objects, so the model is a graph until it is written. */
  function anyType(known: any[], depth: number, inUnion = false): any {
    const roll = below(depth > 2 ? 9 : 16);
    if (roll < 6) return { type: pick(primitives) };
    if (roll === 6) return named(known, { type: "enum", symbols: ["A", "B", "C"].slice(0, 2 + below(2)) });
    if (roll === 7) return named(known, { type: "fixed", size: 1 + below(3) });
    if (roll === 8) {
      const earlier = pick(known);
      return earlier.type === "record" && !inUnion ? union([{ type: "null" }, earlier]) : earlier;
    }
    if (roll < 11) return { type: pick(["array", "map"]), items: anyType(known, depth + 1) };
    if (roll < 13 || inUnion) return record(known, depth + 1);
    return union(Array.from({ length: 2 + below(2) }, () => anyType(known, depth + 1, true)));
  }

  function named(known: any[], type: any) {
    known.push(Object.assign(type, { name: `T${count++}`, space: pick(["a", "a", "b.c"]), aliases: [] }));
    return type;
  }

  function record(known: any[], depth: number) {
    const type = named(known, { type: "record", fields: [] });
    for (let left = 1 + below(3); left > 0; left--) type.fields.push(field(known, depth));
    return type;
  }

  const field = (known: any[], depth: number) => ({
    name: `f${count++}`,
    aliases: [],
    type: anyType(known, depth),
    hasDefault: below(2) === 0,
  });
  const union = (types: any[]) => ({
    type: "union",
    branches: [
      ...new Map(
        types.flatMap((type) => type.branches ?? type).map((type) => [type.name ?? type.type, type]),
      ).values(),
    ],
  });

  function typesIn(root: any) {
    const all = new Set<any>([root]);
    for (const type of all) {
      for (const part of [
        type.items ?? [],
        type.branches ?? [],
        (type.fields ?? []).map((f: any) => f.type),
      ].flat())
        all.add(part);
    }
    return [...all];
  }

  function edit(root: any) {
    const all = typesIn(root);
    const known = all.filter((type) => type.name);
    const type = pick(all);
    if (type.name && below(5) === 0) {
      if (below(2)) type.aliases = [`${type.space}.${type.name}`];
      Object.assign(type, below(3) ? { name: `T${count++}` } : { space: "moved" });
    } else if (type.type === "record") {
      editRecord(type, known);
    } else if (type.type === "enum") {
      if (below(2)) type.symbols = below(2) ? [...type.symbols, `S${count++}`] : type.symbols.slice(0, -1);
      if (type.symbols.length === 0) type.symbols = ["Z"];
      if (below(2)) type.hasDefault = !type.hasDefault;
    } else if (type.type === "fixed") {
      type.size++;
    } else if (type.type === "union") {
      const kept = type.branches.slice(type.branches.length > 1 ? below(2) : 0).reverse();
      Object.assign(type, union(below(2) ? kept : [...kept, anyType(known, 2, true)]));
    } else if (type.items) {
      type.items = below(2) ? union([type.items, { type: "null" }]) : anyType(known, 2);
    } else {
      const wider: Record<string, string> = {
        int: "long",
        long: "float",
        float: "double",
        string: "bytes",
        bytes: "string",
      };
      type.type = (below(3) && wider[type.type]) || pick(primitives);
    }
  }

  function editRecord(type: any, known: any[]) {
    const target = type.fields[below(type.fields.length)];
    const roll = target ? below(7) : 0;
    if (roll < 2) type.fields.push(field(known, 2));
    if (roll === 2) type.fields = type.fields.filter((other: any) => other !== target).reverse();
    if (roll === 3) Object.assign(target, { name: `f${count++}`, aliases: below(3) ? [target.name] : [] });
    if (roll === 4) target.hasDefault = !target.hasDefault;
    if (roll === 5) target.type = union([{ type: "null" }, target.type]);
    if (roll === 6)
      target.type =
        target.type.branches?.find((branch: any) => branch.type !== "record") ?? anyType(known, 2);
  }

  function defaultOf(type: any): unknown {
    if (type.type === "union") return defaultOf(type.branches[0]);
    if (type.type === "enum") return type.symbols[0];
    if (type.type === "fixed") return "x".repeat(type.size);
    const values: Record<string, unknown> = {
      null: null,
      boolean: false,
      bytes: "",
      string: "",
      array: [],
      map: {},
    };
    return type.type === "record" ? undefined : type.type in values ? values[type.type] : 7;
  }

  function write(type: any, defined = new Set()): unknown {
    if (type.type === "union") return union(type.branches).branches.map((branch) => write(branch, defined));
    if (type.items)
      return { type: type.type, [type.type === "map" ? "values" : "items"]: write(type.items, defined) };
    if (!type.name) return type.type;
    if (defined.has(type)) return `${type.space}.${type.name}`;
    defined.add(type);
    const { name, space: namespace, aliases, size, symbols } = type;
    const fields = type.fields?.map((member: any) => ({
      name: member.name,
      aliases: member.aliases,
      type: write(member.type, defined),
      default: member.hasDefault ? defaultOf(member.type) : undefined,
    }));
    return {
      type: type.type,
      name,
      namespace,
      aliases,
      size,
      symbols,
      fields,
      default: type.hasDefault ? symbols[0] : undefined,
    };
  }

  return () => {
    const root = record([], 0);
    const before = JSON.stringify(write(root));
    for (let left = 1 + below(3); left > 0; left--) edit(root);
    return { before, after: JSON.stringify(write(root)) };
  };
}
