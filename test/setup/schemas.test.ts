import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
import { expectedFields } from "../../src/workspace/config/apx-fields.ts";
import { apxFields } from "../../src/workspace/config/apx-schema.ts";
import { settingsSchema } from "../../src/workspace/config/settings-schema.ts";
import { fullApxYaml } from "./support.ts";

/** As strict as `config validate`. */
function forEditors(title: string, schema: z.ZodType) {
  const { $schema, ...rest } = z.toJSONSchema(schema, {
    target: "draft-7",
    io: "input",
    override({ zodSchema, jsonSchema }) {
      if (!(zodSchema instanceof z.ZodObject)) return;
      const expected = Object.keys(zodSchema.shape).filter((key) => expectedFields.has(zodSchema.shape[key]));
      if (expected.length > 0)
        jsonSchema.required = [...new Set([...(jsonSchema.required ?? []), ...expected])];
      jsonSchema.additionalProperties = false;
    },
  });
  return { $schema, title, ...rest };
}

test.each([
  ["apx.schema.json", "apx.yaml", apxFields],
  ["api-steward.schema.json", ".github/api-steward.yml", settingsSchema],
])("schemas/%s is current: `npm run docs` writes it", async (file, title, schema) => {
  await expect(`${JSON.stringify(forEditors(title, schema), null, 2)}\n`).toMatchFileSnapshot(
    `../../schemas/${file}`,
  );
});

test("an editor has help for every setting", () => {
  const undescribed = ({ properties = {}, items }: any): string[] => [
    ...Object.entries<any>(properties).flatMap(([key, field]) =>
      field.description ? undescribed(field) : [key],
    ),
    ...(items ? undescribed(items) : []),
  ];
  expect(undescribed(forEditors("", settingsSchema))).toEqual([]);
});

test("an editor accepts every field, and marks a misspelt or missing one", () => {
  const validate = new Ajv({ validateFormats: false }).compile(forEditors("", apxFields));
  const values = parse(fullApxYaml);
  expect(Object.keys(values).sort()).toEqual(Object.keys(apxFields.shape).sort());
  expect(
    [values, { ...values, tools: { buff: {} } }, { ...values, org: undefined }].map((each) => validate(each)),
  ).toEqual([true, false, false]);
});
