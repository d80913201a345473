import { describe, expect, test } from "vitest";
import { api, type Case, changes, document, holds, ok, query, webhook } from "./support.ts";

const key = { type: "apiKey", in: "header", name: "X-Key" };
const bearer = { type: "http", scheme: "bearer" };
const flow = { tokenUrl: "https://example.com/token", scopes: { read: "", write: "" } };
const oauth = { type: "oauth2", flows: { clientCredentials: flow } };
const schemes = { key, bearer, admin: bearer, oauth };
const needs = (security?: object[], securitySchemes: object = schemes, more = {}) =>
  api({ security, ...more }, { components: { securitySchemes } });
const defined = (scheme: object) => needs([{ auth: [] }], { auth: scheme });
const [tightened, relaxed] = [["breaking security-tightened"], ["safe security-relaxed"]];
const changed = (impact: string) => [`${impact} security-scheme-changed`];

describe("security", () => {
  const keyHeader = { parameters: [query("x-key", { in: "header", required: true })] };
  test.each<Case>([
    ["required at last", needs(), needs([{ key: [] }]), tightened],
    ["offered, not required", needs(), needs([{ key: [] }, {}]), []],
    ["no longer optional", needs([{ key: [] }, {}]), needs([{ key: [] }]), tightened],
    ["dropped", needs([{ key: [] }]), needs([]), relaxed],
    ["a new alternative", needs([{ key: [] }]), needs([{ key: [] }, { bearer: [] }]), relaxed],
    ["a lost alternative", needs([{ key: [] }, { bearer: [] }]), needs([{ key: [] }]), tightened],
    [
      "either becomes both",
      needs([{ key: [] }, { bearer: [] }]),
      needs([{ key: [], bearer: [] }]),
      tightened,
    ],
    ["a new scope", needs([{ oauth: ["read"] }]), needs([{ oauth: ["read", "write"] }]), tightened],
    ["a scope less", needs([{ oauth: ["read", "write"] }]), needs([{ oauth: ["write"] }]), relaxed],
    [
      "reordered",
      needs([{ key: [] }, { oauth: ["read", "write"] }]),
      needs([{ oauth: ["write", "read"] }, { key: [] }]),
      [],
    ],
    ["a renamed scheme", defined(key), needs([{ other: [] }], { other: { ...key, name: "x-key" } }), []],
    ["another credential of the same type", needs([{ bearer: [] }]), needs([{ admin: [] }]), tightened],
    ["moved to the document", needs([{ key: [] }]), { ...needs(), security: [{ key: [] }] }, []],
    ["the document's, overridden", needs(), { ...needs([]), security: [{ key: [] }] }, []],
    ["a required header becomes a scheme", needs(undefined, schemes, keyHeader), needs([{ key: [] }]), []],
    ["a scheme becomes a required header", needs([{ key: [] }]), needs(undefined, schemes, keyHeader), []],
    ["a key moves", defined(key), defined({ ...key, in: "query" }), changed("breaking")],
    ["bearer becomes basic", defined(bearer), defined({ ...bearer, scheme: "basic" }), changed("breaking")],
    ["OAuth becomes a bearer token", defined(oauth), defined(bearer), changed("dangerous")],
    ["hints", defined(bearer), defined({ ...bearer, scheme: "Bearer", bearerFormat: "JWT" }), []],
    [
      "another flow",
      defined(oauth),
      defined({ ...oauth, flows: { password: flow } }),
      [...changed("breaking"), ...changed("safe")],
    ],
    [
      "a token URL moves",
      defined(oauth),
      defined({ ...oauth, flows: { clientCredentials: { ...flow, tokenUrl: "/t" } } }),
      changed("dangerous"),
    ],
    ["an unused scheme", needs(undefined, { key }), needs(undefined, { key: bearer }), []],
    [
      "a webhook stops authenticating",
      webhook({ security: [{ key: [] }] }),
      webhook({}),
      ["breaking security-relaxed"],
    ],
    ["a webhook does not inherit", webhook({}, { security: [{ key: [] }] }), webhook({}), []],
  ])("%s", holds);

  test("the document's requirement is one change", async () => {
    const paths = {
      "/a": { get: { responses: ok } },
      "/b": { get: { responses: ok }, put: { security: [], responses: ok } },
    };
    const found = await changes(
      document(paths),
      document(paths, { security: [{ key: [] }], components: { securitySchemes: schemes } }),
    );
    expect(found).toMatchObject([
      {
        message: "Authentication is now required: `key`",
        place: "security",
        operations: ["GET /a", "GET /b"],
      },
    ]);
  });
});

describe("servers", () => {
  const at = (...urls: string[]) => api({}, { servers: urls.map((url) => ({ url })) });
  const varying = (url: string, v: object) => api({}, { servers: [{ url, variables: { v } }] });
  const prefixed = document(
    { "/v1/crates": { post: { responses: ok } } },
    { servers: [{ url: "https://a.example" }] },
  );
  const replaced = ["dangerous server-removed", "safe server-added"];
  test.each<Case>([
    ["spelling", at("https://a.example/v1"), at("HTTPS://A.example:443/v1/"), []],
    ["a host without a protocol", at("a.example/v1"), at("https://a.example/v1"), []],
    ["a placeholder filled in", at("{{baseUrl}}"), at("https://a.example/v1"), replaced],
    ["named at last", api({}), at("https://a.example/v1"), ["safe server-added"]],
    ["a relative URL made absolute", at("/v1"), at("https://a.example/v1"), []],
    ["another host", at("https://a.example/v1"), at("https://b.example/v1"), replaced],
    [
      "another base path",
      at("https://a.example/v1"),
      at("https://a.example/v2"),
      ["breaking server-base-path-changed"],
    ],
    [
      "one host's base path",
      at("//a.example/v1", "//b.example/v1"),
      at("//a.example/v2", "//b.example/v1"),
      ["breaking server-base-path-changed"],
    ],
    [
      "every host's base path",
      at("//a.example/v1", "//b.example/v1"),
      at("//a.example/v2", "//b.example/v2"),
      ["breaking server-base-path-changed"],
    ],
    ["a second base path", at("/v1"), at("/v2", "/v1"), ["safe server-added"]],
    ["the prefix moves into the paths", at("https://a.example/v1"), prefixed, []],
    ["the prefix moves out of the paths", prefixed, at("https://a.example/v1"), []],
    ["a variable", at("https://eu.example"), varying("https://{v}.example", { default: "eu" }), []],
    [
      "a variable loses a value",
      varying("//{v}.example", { default: "eu", enum: ["eu", "us"] }),
      varying("//{v}.example", { default: "eu", enum: ["eu"] }),
      ["dangerous server-removed"],
    ],
    [
      "a free variable's default",
      varying("/{v}", { default: "v1" }),
      varying("/{v}", { default: "v2" }),
      replaced,
    ],
    [
      "an operation's own",
      at("/v1"),
      api({ servers: [{ url: "/files" }] }, { servers: [{ url: "/v1" }] }),
      ["breaking server-base-path-changed"],
    ],
  ])("%s", holds);
});
