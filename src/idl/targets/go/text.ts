import type { Namespace } from "../../model.ts";

const reserved =
  /^(break|case|chan|const|continue|default|defer|else|fallthrough|for|func|go|goto|if|import|interface|main|map|package|range|return|select|struct|switch|type|var|\d.*)$/;

/** `go vet` holds a method of one of these names to the standard library's signature. */
export const vettedMethods =
  "GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadRune UnmarshalJSON UnmarshalXML UnreadByte UnreadRune WriteByte".split(
    " ",
  );

export function packageName(namespaces: readonly Namespace[]): string {
  const stated = namespaces.find(({ goPackage }) => goPackage)?.goPackage;
  const last = namespaces[0]?.name.split(".").findLast((part) => !/^v\d/.test(part));
  const name = stated ?? (last?.toLowerCase().replace(/[^a-z\d]/g, "") || "api");
  return reserved.test(name) ? `api${name}` : name;
}

/** In JSON a union is just its member, so reading one tries each in turn. */
export function unionMethods(union: string, members: readonly { name: string; type: string }[]): string {
  const write = members.map(
    ({ name }) => `\tif u.${name} != nil {\n\t\treturn json.Marshal(u.${name})\n\t}\n`,
  );
  const read = members.map(
    ({ name, type }) =>
      `\tif member := new(${type}); fits(member) {\n\t\t*u = ${union}{${name}: *member}\n\t\treturn nil\n\t}\n`,
  );
  return `// MarshalJSON writes the member that is set.
func (u ${union}) MarshalJSON() ([]byte, error) {
${write.join("")}\treturn []byte("null"), nil
}

// UnmarshalJSON sets the first member that has all of the value's fields.
func (u *${union}) UnmarshalJSON(data []byte) error {
\tfits := func(member any) bool {
\t\tdecoder := json.NewDecoder(bytes.NewReader(data))
\t\tdecoder.DisallowUnknownFields()
\t\treturn decoder.Decode(member) == nil
\t}
${read.join("")}\treturn errors.New("the value is no member of ${union}")
}`;
}
