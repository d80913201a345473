import { execFileSync } from "node:child_process";
import Ajv from "ajv/dist/2020.js";
import { buildSchema, validateSchema } from "graphql";
import { expect, test } from "vitest";
import { Folder } from "../support/repo.ts";
import { check, testHost } from "../support/run.ts";
import { generate, sampleSchemas } from "./schemas.ts";

const schemas = sampleSchemas(Number(process.env.SCHEMAS ?? 60));

test("graphql-js accepts every generated schema", async () => {
  for (const schema of schemas) {
    const { text } = await generate(schema, "graphql");
    expect(
      () => expect(validateSchema(buildSchema(text)).join()).toBe(""),
      `${schema}\n${text}`,
    ).not.toThrow();
  }
});

test("buf builds every generated module", async () => {
  const folder = new Folder();
  for (const [index, schema] of schemas.entries()) {
    // Packages of their own let one run of buf build them all.
    const apart = schema.replace(/\b(a\.v1|b)(?=[.\n])/g, `s${index}.$1`);
    for (const { path, content } of (await generate(apart, "proto", { filename: `s${index}.proto` })).files)
      folder.write({ [path]: content });
  }
  const options = { cwd: folder.dir, encoding: "utf8" } as const;
  expect(execFileSync(await testHost().findBuf(), ["build"], options)).toBe("");
});

test("our lint finds nothing in the generated OpenAPI, 3.0 or 3.1", async () => {
  const folder = new Folder();
  for (const [index, schema] of schemas.entries()) {
    folder.write({
      [`${index}/openapi.yaml`]: (
        await generate(schema, "openapi", { version: index % 2 ? "3.1.0" : "3.0.3" })
      ).text,
    });
  }
  const { apis } = await check(folder, { command: "lint" });
  expect(apis).toHaveLength(schemas.length);
  expect(apis.flatMap(({ findings }) => findings)).toEqual([]);
});

test("every generated JSON Schema is valid", async () => {
  const ajv = new Ajv();
  for (const schema of schemas) {
    expect(ajv.validateSchema(JSON.parse((await generate(schema, "jsonschema")).text)), schema).toBe(true);
  }
});

test("a schema that is printed as TypeMUX generates the same contracts", async () => {
  const lines = async (schema: string, to: string) =>
    (await generate(schema, to)).files.flatMap(({ content }) => content.split("\n"));
  // With two namespaces the printer regroups the declarations, and so may give a contested name to another.
  for (const schema of schemas.filter((text) => new Set(text.match(/^namespace .*/gm)).size < 2)) {
    const printed = (await generate(schema, "typemux")).text;
    for (const to of ["graphql", "proto", "openapi"])
      expect(await lines(printed, to), printed).toEqual(await lines(schema, to));
  }
});
