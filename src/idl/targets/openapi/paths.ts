import { STATUS_CODES } from "node:http";
import type { JsonObject } from "../../../model/json.ts";
import { fieldCalled, nameFor } from "../../lookup.ts";
import type { Declaration, Method, Service } from "../../model.ts";
import { Names } from "../../names.ts";
import { pathVariables, type Route, routesOf } from "../../operations.ts";
import type { Warn } from "../../target.ts";
import type { JsonSchemas } from "../json-schemas.ts";
import { fieldsOf, requestOf } from "./request.ts";

const errorSchema = {
  type: "object",
  properties: {
    error: { type: "string", description: "What went wrong, for a person." },
    code: { type: "string", description: "What went wrong, for a program." },
  },
};

/** OpenAPI's `paths`, with the tags and the schemas that they call for. */
export class Paths {
  readonly items = new Map<string, JsonObject>();
  readonly tags = new Map<string, JsonObject>();
  readonly definitions: JsonObject = {};
  readonly #ids = new Names();
  /** The first path of each shape: `/a/{x}` and `/a/{y}` are one path. */
  readonly #shapes = new Map<string, string>();
  readonly #schemas: JsonSchemas;
  readonly #unnamed: ReadonlySet<Declaration>;
  readonly #warn: Warn;

  /** `unnamed` types have no schema under `components`. */
  constructor(schemas: JsonSchemas, unnamed: ReadonlySet<Declaration>, warn: Warn) {
    this.#schemas = schemas;
    this.#unnamed = unnamed;
    this.#warn = warn;
  }

  add(service: Service): void {
    for (const method of service.methods) {
      const routes = routesOf(service, method);
      if (routes.length === 0) this.#warn(method.at, "This method has no HTTP binding, so it is left out.");
      for (const route of routes) this.#operation(service, method, route);
    }
  }

  #operation(service: Service, method: Method, route: Route): void {
    const { at } = method;
    const shape = route.path.replace(/\{[^{}]*\}/g, "{}");
    const path = this.#shapes.get(shape) ?? route.path;
    const item = this.items.get(path) ?? this.#schemas.from<JsonObject>(at, {});
    const verb = route.verb.toLowerCase();
    if (!/^(get|put|post|delete|options|head|patch|trace)$/.test(verb))
      return this.#warn(at, `OpenAPI has no \`${route.verb}\`, so this is left out.`);
    if (item[verb] || pathVariables(path).length !== pathVariables(route.path).length) {
      return this.#warn(
        at,
        `Another method has \`${route.verb} ${path}\`, so this one is left out.`,
        "typemux-route-conflict",
      );
    }
    if (method.streamsInput || method.streamsOutput)
      this.#warn(at, "OpenAPI has no streams, so this describes one message of the stream.");
    const tag = nameFor(service, "openapi");
    const { deprecated, ...notes } = this.#schemas.notes(service);
    this.tags.set(tag, { name: tag, ...notes });
    const own = this.#schemas.notes(method);
    const name = nameFor(method, "openapi");
    item[verb] = this.#schemas.from(at, {
      operationId: this.#ids.claim(name, `${tag}_${name}`),
      tags: [tag],
      ...own,
      deprecated: own.deprecated ?? deprecated,
      ...requestOf({ method, route, path, schemas: this.#schemas, unnamed: this.#unnamed, warn: this.#warn }),
      responses: this.#responses(method, route),
    });
    this.#shapes.set(shape, path);
    this.items.set(path, item);
  }

  #responses(
    { output, successCodes = [], errorCodes = [] }: Method,
    { responseBody, verb }: Route,
  ): JsonObject {
    const type =
      (responseBody && fieldCalled(fieldsOf(output, this.#schemas) ?? [], responseBody)?.type) || output;
    const response = (code: number, schema?: JsonObject): [number, JsonObject] => {
      const hasBody = schema && verb !== "HEAD" && code >= 200 && ![204, 205, 304].includes(code);
      return [
        code,
        {
          description: STATUS_CODES[code] ?? `Status ${code}`,
          content: hasBody ? { "application/json": { schema } } : undefined,
        },
      ];
    };
    return Object.fromEntries([
      ...errorCodes.map((code) => response(code, this.#error())),
      ...(successCodes.length > 0 ? successCodes : [200]).map((code) =>
        response(code, type && this.#schemas.type(type)),
      ),
    ]);
  }

  #error(): JsonObject {
    const [name = this.#schemas.scope.claim("Error", "ErrorResponse")] = Object.keys(this.definitions);
    this.definitions[name] = errorSchema;
    return { $ref: `#/components/schemas/${name}` };
  }
}
