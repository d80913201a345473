import { describe, expect, test } from "vitest";
import { Repo, type Files } from "../../support/repo.ts";
import { check } from "../../support/run.ts";

const info = { title: "Orders", version: "1.0.0" };
const order = (required = ["id"], id: object = { type: "string" }) => ({
  type: "object",
  required,
  properties: { id, note: { type: "string" } },
});
const v2 = (channels: object, rest = {}) => ({ asyncapi: "2.6.0", info, channels, ...rest });
const v2Flow = (verb: string, message: object, rest = {}) =>
  v2({ orders: { [verb]: { operationId: "on", message } } }, rest);
const v3 = (
  action: string,
  messages: object = { Order: { payload: order() } },
  channel = {},
  operation = {},
  rest = {},
) => ({
  asyncapi: "3.0.0",
  info,
  channels: { orders: { address: "orders", messages, ...channel } },
  operations: { on: { action, channel: { $ref: "#/channels/orders" }, ...operation } },
  ...rest,
});

async function compare(before: object, after: object, others: Files = {}) {
  const repo = new Repo({ "api.json": before, ...others }).write({ "api.json": after });
  const api = (await check(repo, { command: "diff", against: "HEAD" })).apis[0]!;
  return { ...api, list: api.changes.map(({ impact, rule }) => `${impact} ${rule}`).sort() };
}
const changes = async (before: object, after: object) => (await compare(before, after)).list;

describe("direction", () => {
  test.each([
    ["publish", (payload: object) => v2Flow("publish", { payload })],
    ["receive", (payload: object) => v3("receive", { Order: { payload } })],
  ])("under %s, clients send, so a payload may not narrow", async (_, api) => {
    const { changes: found } = await compare(api(order()), api(order(["id", "note"])));
    const example = { direction: "request", value: { id: expect.any(String) } };
    expect(found).toMatchObject([
      {
        rule: "request-property-became-required",
        impact: "breaking",
        operations: ["RECEIVE orders"],
        example,
      },
    ]);
    expect(await changes(api(order()), api(order([])))).toEqual(["safe request-property-became-optional"]);
  });

  test.each([
    ["subscribe", (payload: object) => v2Flow("subscribe", { payload })],
    ["send", (payload: object) => v3("send", { Order: { payload } })],
  ])("under %s, clients receive, so a payload may not widen", async (_, api) => {
    expect(await changes(api(order()), api(order([])))).toEqual([
      "breaking response-property-became-optional",
    ]);
    expect(await changes(api(order([])), api(order()))).toEqual(["safe response-property-became-required"]);
  });

  test("a reply travels the other way", async () => {
    const api = (payload: object) => {
      const document = v3("receive", undefined, {}, { reply: { channel: { $ref: "#/channels/answers" } } });
      return {
        ...document,
        channels: { ...document.channels, answers: { address: null, messages: { Answer: { payload } } } },
      };
    };
    expect(await changes(api(order()), api(order([])))).toEqual([
      "breaking response-property-became-optional",
    ]);
  });

  test("a document with no operations is judged both ways", async () => {
    const api = (payload: object) => ({ ...v3("send", { Order: { payload } }), operations: undefined });
    expect(await changes(api(order()), api(order([])))).toContain(
      "breaking response-property-became-optional",
    );
    expect(await changes(api(order([])), api(order()))).toContain(
      "breaking request-property-became-required",
    );
    expect(await changes(api(order()), v3("send"))).toEqual([]);
  });
});

describe("rewrites that mean the same", () => {
  test("version 2 to 3, with a renamed parameter and security scheme", async () => {
    const before = v2(
      {
        "orders/{id}": {
          parameters: { id: { schema: { type: "integer" } } },
          publish: { operationId: "a", message: { payload: order() } },
        },
      },
      {
        servers: {
          main: {
            url: "mqtt://mq.test:{port}/v1",
            protocol: "mqtt",
            variables: { port: { default: "1883" } },
            security: [{ old: [] }],
          },
        },
        components: { securitySchemes: { old: { type: "userPassword" } } },
      },
    );
    const servers = {
      live: { host: "mq.test:1883", pathname: "/v1", protocol: "mqtt", security: [{ type: "userPassword" }] },
    };
    expect(
      await changes(
        before,
        v3("receive", undefined, { address: "orders/{key}", parameters: { key: {} } }, {}, { servers }),
      ),
    ).toEqual([]);
  });

  test("messages renamed, reordered and moved to another file", async () => {
    const [a, b] = [{ payload: order() }, { payload: { type: "integer" } }];
    const after = v3("send", { Y: { $ref: "m.json#/b" }, X: { $ref: "m.json#/a" } });
    expect((await compare(v3("send", { A: a, B: b }), after, { "m.json": { a, b } })).list).toEqual([]);
  });

  test("headers moved into a trait", async () => {
    const headers = (...names: string[]) => ({
      type: "object",
      properties: Object.fromEntries(names.map((name) => [name, { type: "string" }])),
    });
    const after = v3("send", { Order: { headers: headers("a"), traits: [{ headers: headers("b") }] } });
    expect(await changes(v3("send", { Order: { headers: headers("a", "b") } }), after)).toEqual([]);
  });
});

test("a trait overrides its message in version 2, and yields to it in 3", async () => {
  const headers = (maxLength: number) => ({
    type: "object",
    properties: { key: { type: "string", maxLength } },
  });
  const message = (inTrait: number) => ({ headers: headers(9), traits: [{ headers: headers(inTrait) }] });
  expect(await changes(v2Flow("publish", message(9)), v2Flow("publish", message(3)))).toEqual([
    expect.stringMatching(/^breaking request-/),
  ]);
  expect(await changes(v3("receive", { M: message(9) }), v3("receive", { M: message(3) }))).toEqual([]);
});

describe("each kind of edit", () => {
  const [one, two] = [
    { Order: { payload: order() } },
    { Order: { payload: order() }, Ping: { payload: { type: "integer" } } },
  ];
  const withMessage = (fields: object) => v3("send", { Order: { payload: order(), ...fields } });
  const main = { host: "mq.test", protocol: "mqtt" };
  const served = (servers: object, channel = {}) => v3("send", one, channel, {}, { servers });
  const secured = (...types: string[]) =>
    served({ main: { ...main, security: types.map((type) => ({ type })) } });
  const zoned = (...zones: string[]) =>
    v3("send", one, { address: "{zone}", parameters: { zone: { enum: zones } } });
  const oneOf = (messages: object) => v2Flow("publish", { oneOf: Object.values(messages) });
  const correlated = (location: string) => withMessage({ correlationId: { location } });
  const pair = { main, spare: { ...main, host: "spare.test" } };

  test.each([
    [v2Flow("publish", {}), v2({}), ["breaking channel-removed"], ["safe channel-added"]],
    [v3("send"), v3("send", one, { address: "order" }), ["breaking channel-address-changed"], undefined],
    [
      v3("send"),
      v3("receive"),
      ["breaking channel-operation-removed", "safe channel-operation-added"],
      undefined,
    ],
    [
      v3("send"),
      { ...v3("send"), operations: { other: v3("send").operations.on } },
      ["dangerous channel-operation-id-changed"],
      undefined,
    ],
    [
      v3("receive", two),
      v3("receive", one),
      ["breaking request-message-removed"],
      ["safe request-message-added"],
    ],
    [oneOf(two), oneOf(one), ["breaking request-message-removed"], ["safe request-message-added"]],
    [
      v3("send", one),
      v3("send", two),
      ["breaking response-message-added"],
      ["dangerous response-message-removed"],
    ],
    [
      withMessage({ contentType: "application/json" }),
      withMessage({ contentType: "application/cbor" }),
      ["breaking message-content-type-changed"],
      undefined,
    ],
    [
      correlated("$message.header#/id"),
      correlated("$message.payload#/id"),
      ["breaking message-correlation-changed"],
      undefined,
    ],
    [
      withMessage({ bindings: { mqtt: { qos: 1 } } }),
      withMessage({ bindings: { mqtt: { qos: 0 } } }),
      ["dangerous protocol-binding-changed"],
      undefined,
    ],
    [
      zoned("eu", "us"),
      zoned("eu"),
      [expect.stringMatching(/^breaking request-enum/)],
      [expect.stringMatching(/^safe request-enum/)],
    ],
    [served({ main }), served({}), ["dangerous broker-removed"], ["safe broker-added"]],
    [served({ main }), served({ main: pair.spare }), ["dangerous broker-address-changed"], undefined],
    [
      served({ main }),
      served({ main: { ...main, protocol: "kafka" } }),
      ["breaking broker-protocol-changed"],
      undefined,
    ],
    [
      served(pair),
      served(pair, { servers: [{ $ref: "#/servers/main" }] }),
      ["dangerous channel-left-broker"],
      [],
    ],
    [secured(), secured("X509"), ["breaking broker-security-tightened"], ["safe broker-security-relaxed"]],
    [
      secured("X509", "plain"),
      secured("X509"),
      ["breaking broker-security-tightened"],
      ["safe broker-security-relaxed"],
    ],
  ])("case %# is found both ways", async (before, after, forward, backward) => {
    expect(await changes(before, after)).toEqual(forward);
    expect(await changes(after, before)).toEqual(backward ?? forward);
  });
});

test("a payload in another schema language is skipped when it differs, and only then", async () => {
  const api = (type: string, doc: string) => {
    const schema = { type: "record", name: "Order", doc, fields: [{ name: "id", type }] };
    return v3("send", {
      Order: { payload: { schemaFormat: "application/vnd.apache.avro;version=1.9.0", schema } },
    });
  };
  expect(await compare(api("int", "a"), api("int", "b"))).toMatchObject({ list: [], skipped: [] });
  expect(await compare(api("int", "a"), api("string", "a"))).toMatchObject({
    status: "partial",
    skipped: [{ check: "breaking", reason: expect.stringContaining("avro") }],
  });
});

describe("lint", () => {
  const lint = async (document: object, others = {}) => {
    const report = await check(new Repo({ "api.json": document, ...others }), { command: "lint" });
    return report.apis.flatMap(({ findings }) => findings.map(({ severity, rule }) => `${severity} ${rule}`));
  };

  test("sound documents pass, and settings with an `asyncapi` key are no API", async () => {
    expect(
      await lint(v2Flow("publish", { payload: order() }), { "app.yaml": "asyncapi:\n  enabled: true" }),
    ).toEqual([]);
    expect(await lint(v3("send"))).toEqual([]);
  });

  test.each([
    [v3("shout"), "struct"],
    [{ ...v2({}), info: {} }, "struct"],
    [v3("send", undefined, { address: "orders/{id}" }), "channel-parameter-undefined"],
    [
      v3(
        "send",
        undefined,
        {},
        { messages: [{ $ref: "#/components/messages/M" }] },
        { components: { messages: { M: {} } } },
      ),
      "message-not-in-channel",
    ],
    [{ ...v2({}), asyncapi: "1.2.0" }, "schema-unreadable"],
  ])("case %# is an error", async (document, rule) => {
    expect(new Set(await lint(document))).toEqual(new Set([`error ${rule}`]));
  });

  test("other schema languages, a null address, a discriminator and shared tags are valid", async () => {
    const [schemaFormat, schema] = ["application/vnd.apache.avro;version=1.9.0", { $ref: "order.avsc" }];
    const avro = { "order.avsc": { type: "record", name: "Order", fields: [] } };
    expect(await lint(v2Flow("publish", { schemaFormat, payload: schema }), avro)).toEqual([]);
    const tags = [{ name: "orders" }];
    const messages = {
      A: { tags, payload: { schemaFormat, schema } },
      B: { tags, payload: { ...order(), discriminator: "id" } },
    };
    expect(await lint(v3("send", messages, { address: null }), avro)).toEqual([]);
  });

  test("a Spectral ruleset runs", async () => {
    expect(await lint(v3("send"), { ".spectral.yaml": "extends: spectral:asyncapi" })).toContain(
      "warning asyncapi-info-contact",
    );
  });
});

test("a version or a parameter's choice that is an object is no crash", async () => {
  const odd = { toString: 1 };
  const api = (choices: unknown[]) =>
    v3("receive", undefined, { address: "{zone}", parameters: { zone: { enum: choices } } });
  expect(await changes(api(["a"]), api(["a", odd]))).toEqual([]);
  const { status, ...rest } = await compare(api(["a"]), { ...api(["a"]), asyncapi: odd });
  expect([status, JSON.stringify(rest)]).toEqual(["error", expect.stringContaining("is not supported")]);
});
