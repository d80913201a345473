// What compile.js tells its parent of a compiled program. It is sent with each job, and can import nothing.

function placeOf(tsp, target) {
  const location = typeof target === "object" ? tsp.getSourceLocation(target, { locateId: true }) : undefined;
  if (!location?.file || location.isSynthetic) return {};
  const { line, character } = location.file.getLineAndCharacterOfPosition(location.pos);
  return { file: location.file.path, line: line + 1, column: character + 1 };
}

export function describeDiagnostic(tsp, { code, severity, message, target }) {
  let about = "";
  for (let node = target?.node ?? target; typeof node === "object" && node; node = node.parent) {
    if (node.id?.sv && node.parent) about = `${node.id.sv} ${about}`;
  }
  return { code, severity, message, about: about.trim(), ...placeOf(tsp, target) };
}

/** Every named type and operation with its members, under the names that emitters give them. */
export function declarationsOf(tsp, program) {
  const library = [...program.jsSourceFiles.values()].find((it) => it.esmExports.resolveOperationId);
  const openApi = library?.esmExports;
  const declarations = [];
  const memberOf = (type) => ({
    names: [
      type.name,
      type.kind === "ModelProperty" && tsp.resolveEncodedName(program, type, "application/json"),
      String(type.value ?? type.type?.value ?? ""),
    ].filter((name) => name && typeof name === "string"),
    ...placeOf(tsp, type),
  });
  function add(type, members) {
    if (type.namespace?.name === "TypeSpec") return;
    const holder = type.interface ?? type.namespace;
    const isOperation = type.kind === "Operation";
    const names = isOperation
      ? [openApi?.resolveOperationId(program, type), `${holder?.name}_${type.name}`, type.name]
      : [tsp.getFriendlyName(program, type), tsp.getTypeName(type), type.name];
    declarations.push({
      kind: isOperation ? "operation" : "type",
      names: names.filter(Boolean),
      members: [...members].map(memberOf),
      ...placeOf(tsp, type),
    });
  }
  function walk(namespace) {
    for (const model of namespace.models.values()) add(model, tsp.walkPropertiesInherited(model));
    for (const type of namespace.enums.values()) add(type, type.members.values());
    for (const union of namespace.unions.values()) add(union, union.variants.values());
    for (const scalar of namespace.scalars.values()) add(scalar, []);
    for (const type of namespace.interfaces.values()) add(type, []);
    for (const { operations } of [namespace, ...namespace.interfaces.values()]) {
      for (const operation of operations.values()) add(operation, operation.parameters.properties.values());
    }
    for (const inner of namespace.namespaces.values()) if (inner.name !== "TypeSpec") walk(inner);
  }
  walk(program.getGlobalNamespaceType());
  return declarations;
}
