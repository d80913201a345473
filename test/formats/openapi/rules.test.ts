import fs from "node:fs";
import { expect, test } from "vitest";
import { openApi } from "../../../src/formats/openapi/index.ts";
import { openApiRules } from "../../../src/formats/openapi/rules.ts";

const ids: string[] = openApiRules.map(({ id }) => id);

test("each id is in the catalogue once", async () => {
  const all = (await openApi.rules()).map(({ id }) => id);
  expect(all.filter((id, index) => all.indexOf(id) !== index)).toEqual([]);
});

test("what can change in a request can change in a response", () => {
  const of = (direction: string, fields: string) =>
    ids
      .filter((id) => id.startsWith(direction))
      .map((id) => id.slice(direction.length).replace(fields, "field"))
      // A request has a body or none, where a response has statuses.
      .filter((id) => !/^(body|status)-/.test(id));
  expect(of("request-", "parameter")).toEqual(of("response-", "header"));
});

test("the manual names every rule", () => {
  const page = fs.readFileSync(new URL("../../../docs/openapi.md", import.meta.url), "utf8");
  expect(ids.filter((id) => !page.includes(`\`${id}\``))).toEqual([]);
});
