import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { Folder } from "../support/repo.ts";

test("the library's report is plain JSON data, and keeps a huge integer exact beside the value", async () => {
  const schema = (...ids: string[]) =>
    `{"$schema": "https://json-schema.org/draft/2020-12/schema", "type": "object", "required": ["id"],
      "properties": {"id": {"enum": [${ids.join()}]}}}`;
  const folder = new Folder({ "old.json": schema("1", "9223372036854775807"), "new.json": schema("1") });

  const report = await check({ cwd: folder.dir, targets: ["new.json"], against: "./old.json" });

  expect(JSON.parse(JSON.stringify(report))).toStrictEqual(report);
  expect(report.apis[0]!.changes.map(({ example }) => example)).toMatchObject([
    { value: { id: 2 ** 63 }, exactJson: '{"id":9223372036854775807}' },
  ]);
});
