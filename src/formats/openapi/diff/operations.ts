import { withoutLines } from "../../../model/api-id.ts";
import type { Located } from "../../../model/json.ts";
import type { Operation } from "../../format.ts";
import type { Endpoint } from "../contract.ts";
import { anonymousPath, readPaths, readWebhooks } from "../read/endpoints.ts";
import { readOperation } from "../read/operation.ts";
import { readSecurity } from "../read/security.ts";
import { addressOf, type Spec } from "../read/spec.ts";
import { diffBody } from "./body.ts";
import { pair, type Pairing } from "../../pair.ts";
import { diffParameters } from "./parameters.ts";
import { diffResponses } from "./responses.ts";
import { type Comparison, report, type Scope, turned, within } from "./scope.ts";
import { diffSecurity, withoutCredentials } from "./security.ts";
import { diffServers, fullPaths } from "./servers.ts";
import { diffStanding, instability, passedSunset } from "./standing.ts";
import { untouchedEndpoints } from "./untouched.ts";

const asWritten = ({ method, route }: Endpoint): string => `${method} ${route}`;

export function diffOperations(comparison: Comparison): void {
  const { before, after } = comparison;
  const paths = pair(
    readPaths(before),
    readPaths(after),
    asWritten,
    ({ method, route }) => `${method} ${anonymousPath(route)}`,
    // A prefix may have moved between the servers and the paths.
    (endpoint, side) => fullPaths(comparison[side], endpoint).map((path) => `${endpoint.method} ${path}`),
    (endpoint, side) =>
      (comparison.acrossLines
        ? [anonymousPath(endpoint.route), ...fullPaths(comparison[side], endpoint)]
        : []
      ).map((path) => `${endpoint.method} ${withoutLines(path)}`),
  );
  const webhooks = pair(readWebhooks(before), readWebhooks(after), asWritten);
  const untouched = untouchedEndpoints(before, after);
  for (const pairing of [paths, webhooks]) {
    const kept = pairing.kept.filter(([old, next]) => !untouched(old, next));
    diffEndpoints({ ...pairing, kept }, (endpoint) => rootScope(comparison, endpoint));
  }
}

export function operationsOf(spec: Spec): Operation[] {
  return [...readPaths(spec), ...readWebhooks(spec)].map((endpoint) => {
    const id = spec.get(endpoint.at, "operationId")?.value;
    return { name: operationName(endpoint), ids: typeof id === "string" ? [id] : [] };
  });
}

/** An operation's definition, and what it takes from its path item and from the document. */
export function placesOf(spec: Spec, operation: string): (Located | undefined)[] {
  const found = [...readPaths(spec), ...readWebhooks(spec)].find((each) => operationName(each) === operation);
  if (!found) return [];
  const { at, shared } = found;
  const nearest = (key: string): Located | undefined =>
    spec.get(at, key) ? undefined : (shared.get(key) ?? spec.get(spec.root, key));
  const schemes =
    spec.get(spec.get(spec.root, "components"), "securitySchemes") ??
    spec.get(spec.root, "securityDefinitions");
  const inherited = ["servers", "host", "basePath", "consumes", "produces", "security"].map(nearest);
  return [at, shared.get("parameters"), ...inherited, schemes];
}

function operationName(endpoint: Endpoint): string {
  return endpoint.kind === "webhook" ? `${endpoint.method} webhook ${endpoint.route}` : asWritten(endpoint);
}

function rootScope(comparison: Comparison, endpoint: Endpoint): Scope {
  const { kind, method, route } = endpoint;
  const isWebhook = kind === "webhook";
  const operation = operationName(endpoint);
  return {
    comparison,
    operation,
    subject: isWebhook ? "webhook" : "",
    place: isWebhook ? operation : `${method} ${anonymousPath(route)}`,
    direction: "request",
    client: isWebhook ? "receives" : "sends",
  };
}

/** `visited` holds the callbacks compared so far under one operation, since a callback can lead to itself. */
function diffEndpoints(
  { kept, removed, added }: Pairing<Endpoint>,
  scopeOf: (endpoint: Endpoint) => Scope,
  visited?: Set<string>,
): void {
  for (const endpoint of removed) {
    const scope = scopeOf(endpoint);
    const exempt = scope.exempt ?? instability(endpoint) ?? passedSunset(endpoint, scope.comparison.today);
    const says = `${nameOf(endpoint)} was removed`;
    report(
      { ...scope, exempt },
      { rule: `${familyOf(endpoint)}-removed`, impact: "breaking", says, at: endpoint.at, side: "old" },
    );
  }
  for (const endpoint of added) {
    const says = `${nameOf(endpoint)} was added`;
    report(scopeOf(endpoint), {
      rule: `${familyOf(endpoint)}-added`,
      impact: "safe",
      addition: true,
      says,
      at: endpoint.at,
    });
  }
  for (const [old, next] of kept) {
    const scope = scopeOf(next);
    if (visited) {
      const visit = `${scope.client} ${addressOf(old.at)} ${addressOf(next.at)}`;
      if (visited.has(visit)) continue;
      visited.add(visit);
    }
    diffOperation({ ...scope, exempt: scope.exempt ?? instability(old) }, old, next, visited ?? new Set());
  }
}

/** A callback's own name is in the scope's subject, as the word "webhook" is. */
function nameOf(endpoint: Endpoint): string {
  const { kind, method, route } = endpoint;
  if (kind === "webhook") return `\`${route}\` (${method})`;
  return kind === "callback" ? `(\`${asWritten(endpoint)}\`)` : `\`${asWritten(endpoint)}\``;
}

function familyOf({ kind }: Endpoint): "operation" | "callback" {
  return kind === "callback" ? kind : "operation";
}

function diffOperation(scope: Scope, old: Endpoint, next: Endpoint, visited: Set<string>): void {
  const specs = scope.comparison;
  const [before, after] = [readOperation(specs.before, old), readOperation(specs.after, next)];
  const oldAccess = {
    security: readSecurity(specs.before, old),
    parameters: before.parameters,
    operation: old.at,
  };
  const newAccess = {
    security: readSecurity(specs.after, next),
    parameters: after.parameters,
    operation: next.at,
  };

  diffStanding(scope, old, next);
  if (next.kind === "path") diffServers(scope, old, next);
  diffSecurity(scope, oldAccess, newAccess);
  diffParameters(scope, withoutCredentials(oldAccess, newAccess), withoutCredentials(newAccess, oldAccess));
  diffBody(scope, before.body, after.body);
  diffResponses(turned(scope, "response"), before.responses, after.responses);

  // A callback's name is only a label: its URL and method say where the request goes.
  const callbacks = pair(
    before.callbacks,
    after.callbacks,
    (one) => `${one.callback} ${asWritten(one)}`,
    asWritten,
  );
  const scopeOf = (one: Endpoint): Scope =>
    within(
      turned(scope, "request"),
      `callback \`${one.callback}\``,
      `callback ${one.callback} ${asWritten(one)}`,
    );
  diffEndpoints(callbacks, scopeOf, visited);
}
