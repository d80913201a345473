import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { generate, library, sampleSchemas } from "../../convert/schemas.ts";
import { Folder } from "../../support/repo.ts";

const module = { "go.mod": "module example.com/generated\n\ngo 1.19\n" };
const run = (folder: Folder, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd: folder.dir, encoding: "utf8", env: { ...process.env, GOPROXY: "off" } });

test("go vet and gofmt accept every generated package", async () => {
  const folder = new Folder(module);
  for (const [index, schema] of sampleSchemas(Number(process.env.SCHEMAS ?? 25)).entries()) {
    folder.write({ [`p${index}/types.go`]: (await generate(schema, "go")).text });
  }
  expect(run(folder, "go", "vet", "./...")).toBe("");
  expect(run(folder, "gofmt", "-d", ".")).toBe("");
});

test("the types read and write the JSON that the OpenAPI describes", async () => {
  const json =
    '{"Book":{"id":"1","book_title":"T","binding":"SOFT","sequel":null},"Items":[{"days":2},{"text":"x"},"HARD"]}';
  const folder = new Folder({
    ...module,
    "lending/types.go": (await generate(library, "go")).text,
    "main.go": `package main
import ("encoding/json"; "fmt"; "example.com/generated/lending")
func main() {
	var all struct { Book lending.Book; Items []lending.Item }
	if err := json.Unmarshal([]byte(\`${json}\`), &all); err != nil { panic(err) }
	out, _ := json.Marshal(all)
	fmt.Print(all.Book.Binding == lending.BindingSoft, " ", all.Items[1].Note.Text, " ", string(out))
}`,
  });
  expect(run(folder, "go", "run", ".")).toBe(`true x ${json}`);
});
