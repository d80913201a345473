import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { templates } from "../../src/setup/workflows/templates.ts";

const read = (file: string) => fs.readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");
const textOf = (name: string) => read(`workflows-templates/${name}`);
const names = Object.keys(templates);

/** The inputs that we use of other people's actions, each looked up in that version's action.yml. */
const outsideInputs: Record<string, string[]> = {
  "actions/checkout@v6": ["persist-credentials", "ref", "fetch-depth"],
  "actions/cache@v5": ["path", "key", "restore-keys"],
  "actions/upload-pages-artifact@v5": ["path", "include-hidden-files"],
  "actions/deploy-pages@v5": [],
};

function inputsOf(uses: string): string[] {
  const ours = /^OWNER\/api-steward(.*)@main$/.exec(uses);
  if (!ours) return outsideInputs[uses] ?? expect.fail(`Add ${uses} to outsideInputs.`);
  return Object.keys(parse(read(`.${ours[1]}/action.yml`)).inputs);
}

test("the list and the folder agree, and the package holds the folder", () => {
  const files = fs.readdirSync(new URL("../../workflows-templates", import.meta.url));
  expect(files.filter((file) => file.endsWith(".yml")).sort()).toEqual(names.toSorted());
  expect(JSON.parse(read("package.json")).files).toContain("workflows-templates");
});

describe.each(names)("%s", (name) => {
  const workflow = parse(textOf(name));
  const jobs: any[] = Object.values(workflow.jobs);
  const steps: any[] = jobs.flatMap((job) => job.steps);

  test("gives each action only inputs that it has", () => {
    for (const { uses, with: given = {} } of steps.filter((step) => step.uses)) {
      // Sync may add these two to any action of ours.
      const keys = [...Object.keys(given), ...(uses.startsWith("OWNER") ? ["config", "settings"] : [])];
      expect(inputsOf(uses), uses).toEqual(expect.arrayContaining(keys));
    }
  });

  test("grants permissions by the job, limits its runs, and leaves no token in the clone", () => {
    expect(workflow.permissions).toEqual({});
    expect(workflow.concurrency.group).toBeTypeOf("string");
    for (const job of jobs)
      expect(Object.keys(job)).toEqual(expect.arrayContaining(["permissions", "timeout-minutes"]));
    for (const step of steps.filter(({ uses }) => uses?.startsWith("actions/checkout")))
      expect(step.with["persist-credentials"]).toBe(false);
    expect("merge_group" in workflow.on).toBe("pull_request" in workflow.on);
  });

  test("has its properties, which `npm run docs` writes", async () => {
    const description = /^# (.+)/.exec(textOf(name))![1];
    const properties = { name: workflow.name, description, iconName: "octicon shield-check" };
    const file = `../../workflows-templates/${name.replace(/yml$/, "properties.json")}`;
    await expect(`${JSON.stringify(properties, null, 2)}\n`).toMatchFileSnapshot(file);
  });
});

test("wherever an API can be promoted, the catalog follows without a tag's event", () => {
  for (const kind of templates["api-promote.yml"]!) {
    const cataloguing = names.filter(
      (name) => templates[name]!.includes(kind) && textOf(name).includes("actions/catalog@"),
    );
    expect(cataloguing).toHaveLength(1);
    const { on } = parse(textOf(cataloguing[0]!));
    expect(on.workflow_run.workflows).toEqual([parse(textOf("api-promote.yml")).name]);
    expect(Object.keys(on.push)).toEqual(["branches"]);
  }
});
