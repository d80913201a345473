// Holds requests to GitHub's own description of its REST API.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv, type ValidateFunction } from "ajv";
import { madeOnce } from "./made-once.ts";

const file = createRequire(import.meta.url).resolve("@octokit/openapi/generated/api.github.com.json");
// Nine tenths of it are about answers, and would be parsed anew by each test file.
const abridged = madeOnce(`description-${statSync(file).size}`, (folder) => {
  const whole = JSON.parse(readFileSync(file, "utf8"));
  const requests = Object.entries<any>(whole.paths).flatMap(([template, item]) =>
    Object.entries<any>(item).map(([method, { operationId, parameters = [], requestBody }]) => {
      const body = resolved(requestBody, whole);
      const operation = {
        operationId,
        parameters: resolved(parameters, whole).map(({ name, required, schema }: any) => ({
          name,
          required,
          schema,
        })),
        requestBody: body && { required: body.required, schema: body.content["application/json"]?.schema },
      };
      return { template, method, operation };
    }),
  );
  writeFileSync(`${folder}/requests.json`, JSON.stringify(requests));
});
const options = { strict: false, validateFormats: false, validateSchema: false, meta: false };
const bodies = new Ajv(options);
const parameters = new Ajv({ ...options, coerceTypes: true });

/** By the part of the description that each was made from. */
const compiled = new Map<object, ValidateFunction>();

const operations = (JSON.parse(readFileSync(`${abridged}/requests.json`, "utf8")) as any[])
  .map(({ template, method, operation }) => {
    const pattern = new RegExp(`^${template.replace(/\{path\}$/, "(.+)").replace(/\{(.+?)\}/g, "([^/]+)")}$`);
    const names = [...template.matchAll(/\{(.+?)\}/g)].map((match) => match[1]!);
    return { method, pattern, names, operation };
  })
  // A literal segment wins over a variable one.
  .sort((first, second) => first.names.length - second.names.length);

interface DescribedRequest {
  operationId: string;
  /** Path and query parameters, with the types that the description gives them. */
  params: Record<string, any>;
  problems: string[];
}

export function describeRequest(method: string, path: string, query: URLSearchParams, body: unknown) {
  const found = operations.find((entry) => entry.method === method.toLowerCase() && entry.pattern.test(path));
  if (!found) return undefined;
  const { operation, pattern, names } = found;
  const values = pattern.exec(path)!.slice(1).map(decodeURIComponent);
  const params = {
    ...Object.fromEntries(query),
    ...Object.fromEntries(names.map((name, i) => [name, values[i]])),
  };

  const declared = operation.parameters;
  const problems = problemsOf(parameters, params, operation, {
    type: "object",
    properties: Object.fromEntries(declared.map(({ name, schema }: any) => [name, schema])),
    required: declared.filter(({ required }: any) => required).map(({ name }: any) => name),
  });
  const schema = operation.requestBody?.schema;
  if (schema && (body !== undefined || operation.requestBody.required))
    problems.push(...problemsOf(bodies, body, operation.requestBody, schema));
  if (!schema && body !== undefined) problems.push("takes no body");
  return { operationId: operation.operationId, params, problems } satisfies DescribedRequest;
}

/** Stricter than GitHub, which ignores a misspelt name. */
function problemsOf(ajv: Ajv, value: unknown, source: object, schema: any): string[] {
  const closed = schema.properties ? { additionalProperties: false, ...schema } : schema;
  const validate = compiled.get(source) ?? ajv.compile(closed);
  compiled.set(source, validate);
  return validate(value) ? [] : [ajv.errorsText(validate.errors)];
}

function resolved(node: any, description: object): any {
  if (typeof node !== "object" || node === null) return node;
  if (Array.isArray(node)) return node.map((item) => resolved(item, description));
  if (typeof node.$ref === "string") {
    return resolved(
      node.$ref
        .split("/")
        .slice(1)
        .reduce((parent: any, key: string) => parent[key], description),
      description,
    );
  }
  // Ajv takes `nullable` only beside a `type`.
  const entries = Object.entries(node).filter(([key]) => key !== "nullable" || "type" in node);
  return Object.fromEntries(entries.map(([key, value]) => [key, resolved(value, description)]));
}
