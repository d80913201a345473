import ts from "typescript";

/** Every export and every command's JSON, with the fields and the literal values of its type. The report is an export. */
export function typedSurface() {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    ".",
  );
  const program = ts.createProgram(["src/index.ts", "src/cli/main.ts"], options);
  const checker = program.getTypeChecker();
  const seen = new Set<ts.Type>();
  const isOurs = ({ declarations = [] }: ts.Symbol) =>
    declarations.some((node) => !node.getSourceFile().fileName.includes("node_modules"));
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile("src/index.ts")!)!)
    .map((symbol) => {
      const meant = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return { name: symbol.name, type: checker.getDeclaredTypeOfSymbol(meant) };
    });

  function describe(type: ts.Type, at: string, isTop = false): string[] {
    if (!isTop && (seen.has(type) || exported.some((other) => other.type === type))) return [];
    if (type.isStringLiteral()) return [`${at} = ${type.value}`];
    if (type.isUnion()) return type.types.flatMap((member) => describe(member, at));
    if (checker.isArrayType(type))
      return describe(checker.getTypeArguments(type as ts.TypeReference)[0]!, at);
    // The model of a schema refers to itself in many ways.
    if (at.split(".").length > 4) return [];
    seen.add(type);
    const fields = type
      .getProperties()
      .filter((field) => isOurs(field) && !field.name.includes("#"))
      .flatMap((field) => [
        `${at}.${field.name}`,
        ...describe(checker.getTypeOfSymbol(field), `${at}.${field.name}`),
      ]);
    seen.delete(type);
    return fields;
  }
  const printed = program.getSourceFiles().flatMap((file) => {
    const [, area] = /src\/(?:cli\/(?!mcp)|(?=release\/result))([a-z]+)/.exec(file.fileName) ?? [];
    return area ? jsonIn(file, checker).map((node) => ({ area, type: checker.getTypeAtLocation(node) })) : [];
  });
  return [
    ...exported.flatMap(({ name, type }) => [`export ${name}`, ...describe(type, `export ${name}`, true)]),
    ...printed.flatMap(({ area, type }) => describe(type, `json ${area}`)),
  ];
}

/** What a command prints with --json: whatever it calls `json`, and what it serialises itself. */
function jsonIn(root: ts.Node, checker: ts.TypeChecker): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isPropertyAssignment(node) && node.name.getText() === "json") found.push(node.initializer);
    if (ts.isShorthandPropertyAssignment(node) && node.name.text === "json") found.push(node.name);
    if (ts.isCallExpression(node)) {
      const serialises = ["printableJson", "JSON.stringify"].includes(node.expression.getText());
      const parameters = checker.getResolvedSignature(node)?.parameters ?? [];
      found.push(
        ...node.arguments.filter((_, index) =>
          serialises ? index === 0 : parameters[index]?.name === "json",
        ),
      );
    }
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}
