import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { describe, expect, test } from "vitest";
import { digestOf } from "../../../src/catalog/remote/pull.ts";
import { FolderTree } from "../../../src/workspace/folder-tree.ts";
import { Folder } from "../../support/repo.ts";
import { catalogOf, machine, Server } from "./support.ts";

const registries = (...names: string[]) => ({
  apx: { catalog_registries: names.map((name) => ({ org: name.split("/")[0]!, repo: name.split("/")[1]! })) },
});
const users = catalogOf("acme/apis", "proto/users/v1");

test("takes the flag, the registries, the URL, the local file and discovery, in that order", async () => {
  const one = (name: string) => catalogOf("acme/apis", `proto/${name}/v1`);
  const server = await Server.start({
    "/c.yaml": one("url"),
    "/api/v3/orgs/acme/packages": JSON.stringify([{ name: "found-catalog" }]),
  });
  server.addImage("acme/apis-catalog", one("registry"));
  server.addImage("acme/found-catalog", one("found"));
  const { find } = machine(server, { GITHUB_TOKEN: "t" });
  const files = { "named.yaml": one("flag"), "sub/catalog/catalog.yaml": one("local") };
  const last = { owner: { org: "acme" }, apxFolder: "sub" };
  const url = { catalog_url: `${server.url}/c.yaml` };
  const apx = { ...url, ...registries("Acme/APIs").apx };
  const found = [
    await find({ ...last, apx, named: "named.yaml" }, files),
    await find({ ...last, apx }, files),
    await find({ ...last, apx: url }, files),
    await find(last, files),
    await find(last, { "sub/catalog/catalog.yaml": "kind: Component\n" }),
  ];
  expect(found.map(({ foundBy, state, ids }) => `${foundBy} ${state} ${ids}`)).toEqual([
    "flag fresh proto/flag/v1",
    "catalog_registries fresh proto/registry/v1",
    "catalog_url fresh proto/url/v1",
    "local fresh proto/local/v1",
    "discovery fresh proto/found/v1",
  ]);
});

test("a source that is configured and fails is an error, whatever comes after it", async () => {
  const server = await Server.start();
  const found = machine(server).find(
    { apx: { catalog_url: `${server.url}/c.yaml` } },
    { "catalog/catalog.yaml": users },
  );
  await expect(found).rejects.toThrow(/Could not read .*c.yaml. It was not found .*upstream-token/);
});

test("a path in catalog_url is relative to apx.yaml, and stays in the repository", async () => {
  const folder = new Folder({ "repo/shared/c.yaml": users, "outside.yaml": users });
  const { find } = machine(await Server.start());
  const at = (catalog_url: string) =>
    find({ apx: { catalog_url }, apxFolder: "app", files: new FolderTree(folder.path("repo")) });
  expect((await at("../shared/c.yaml")).ids).toEqual(["proto/users/v1"]);
  await expect(at("../../outside.yaml")).rejects.toThrow(/repository/);
  await expect(at(folder.path("outside.yaml"))).rejects.toThrow(/repository/);
  await expect(at("none.yaml")).rejects.toThrow("app/none.yaml: No such catalog.");
});

describe("registries", () => {
  test("are merged, each API with its own publisher", async () => {
    const server = await Server.start();
    server.addImage("acme/apis-catalog", users);
    server.addImage("acme/mirror-catalog", users);
    server.addImage("partner/apis/catalog", catalogOf("partner/apis", "proto/users/v1", "avro/orders/v2"));
    const { apis, state } = await machine(server).find(
      registries("acme/apis", "acme/mirror", "partner/apis"),
    );
    expect(state).toBe("fresh");
    expect(apis.map(({ entry, publisher }) => `${publisher.org} ${entry.id}`)).toEqual([
      "acme proto/users/v1",
      "partner proto/users/v1",
      "partner avro/orders/v2",
    ]);
  });

  test("give a partial answer where one fails, and none where all do", async () => {
    const server = await Server.start({ "/v2/acme/down-catalog/manifests/latest": 500 });
    server.addImage("acme/apis-catalog", users);
    const { find } = machine(server);
    expect(await find(registries("acme/down", "acme/apis"))).toMatchObject({
      state: "partial",
      ids: ["proto/users/v1"],
      sources: [{ state: "failed" }, { state: "fresh" }],
      warnings: [
        `Could not read ${server.host}/acme/down-catalog:latest. ${server.host} is unavailable (HTTP 500).`,
      ],
    });
    await expect(find(registries("acme/down", "acme/none"))).rejects.toThrow(
      /down-catalog.*\n.*none-catalog.*not found/,
    );
  });

  test("hold images as docker builds them: an index, and a gzipped tar", async () => {
    const server = await Server.start();
    server.addImage(
      "acme/apis-catalog",
      gzipSync(
        createTar([
          { name: "README", data: "x" },
          { name: "data/catalog.yaml", data: users },
        ]),
      ),
    );
    const base = "/v2/acme/apis-catalog/manifests";
    const manifest = server.routes[`${base}/latest`] as string;
    const digest = digestOf(Buffer.from(manifest));
    const attestation = { digest: `sha256:${"0".repeat(64)}`, platform: { os: "unknown" } };
    server.routes[`${base}/${digest}`] = manifest;
    server.routes[`${base}/latest`] = JSON.stringify({
      manifests: [attestation, { digest, platform: { os: "linux" } }],
    });
    expect((await machine(server).find(registries("acme/apis"))).ids).toEqual(["proto/users/v1"]);
  });

  const negativeSize = Buffer.from(createTar([{ name: "a", data: "x" }]));
  negativeSize.write("-0000001000", 124);
  test.each([
    ["holds no catalog.yaml", Buffer.from(createTar([{ name: "bin/sh", data: "x" }]))],
    ["is damaged", gzipSync(users).subarray(0, 20)],
    ["size is not valid", negativeSize],
    ["larger than 50 MB", Buffer.concat(Array(51).fill(gzipSync(Buffer.alloc(1e6))))],
    ["Line 2: This text is in a code page", Buffer.from("modules: []\n# \xcd\xee\xe3\xee", "latin1")],
    ["no `modules` list", Buffer.from("a: 1")],
  ])("refuse a layer: %s", async (message, layer) => {
    const server = await Server.start();
    server.addImage("acme/apis-catalog", layer);
    await expect(machine(server).find(registries("acme/apis"))).rejects.toThrow(message);
  });

  test("refuse a layer that does not match its digest", async () => {
    const server = await Server.start();
    server.routes[server.addImage("acme/apis-catalog", users)] = catalogOf("acme/apis", "proto/other/v1");
    await expect(machine(server).find(registries("acme/apis"))).rejects.toThrow("does not have the digest");
  });

  test("cannot borrow GitHub's token by sending the login there", async () => {
    const github = await Server.start({ "/token": '{"token": "granted"}' });
    const other = await Server.start({
      "/v2/acme/apis-catalog/manifests/latest": (_, response) =>
        response.writeHead(401, { "www-authenticate": `Bearer realm="${github.url}/token"` }).end(),
    });
    const found = machine(github, { GITHUB_TOKEN: "secret" }).find({
      named: `oci://${other.host}/acme/apis-catalog`,
    });
    await expect(found).rejects.toThrow(`API_STEWARD_HOST_TOKENS=${other.host}=<token>`);
    expect(github.requests).toEqual([{ path: "/token", authorization: undefined }]);
  });
});

describe("discovery", () => {
  const owner = { org: "acme", repo: "apis" };

  test("reads every page, passes over what is no catalog, and works offline afterwards", async () => {
    const server = await Server.start({
      "/api/v3/users/acme/packages": ({ url }, response) =>
        url!.endsWith("&page=1")
          ? response
              .setHeader("link", '<next>; rel="next"')
              .end('[{"name": "web"}, {"name": "product-catalog"}]')
          : response.end('[{"name": "apis/catalog"}]'),
    });
    server.addImage("acme/apis/catalog", users);
    const service = server.addImage("acme/product-catalog", "a whole system", 30e6);
    const { find, network, pass } = machine(server, { GH_TOKEN: "t" });
    expect(await find({ owner })).toMatchObject({ state: "fresh", ids: ["proto/users/v1"] });
    expect(server.requests.map(({ path }) => path)).not.toContain(service);
    pass(60);
    network.offline = true;
    expect((await find({ owner })).ids).toEqual(["proto/users/v1"]);
  });

  test.each([[{}], [{ GITHUB_TOKEN: "cannot-list" }]])(
    "falls back on the canonical repository, as partial: %j",
    async (env) => {
      const server = await Server.start({
        "/api/v3/orgs/acme/packages": 403,
        "/raw/acme/apis/HEAD/catalog/catalog.yaml": users,
      });
      expect(await machine(server, env).find({ owner })).toMatchObject({
        state: "partial",
        ids: ["proto/users/v1"],
        warnings: [expect.stringContaining("read:packages")],
      });
    },
  );

  test("says what to do where it finds nothing, and never retries", async () => {
    const server = Object.assign(await Server.start(), { isDown: true });
    const { find, waits } = machine(server, { GITHUB_TOKEN: "t" });
    await expect(find({ owner })).rejects.toThrow(
      /No catalog was found. Name one with --catalog[^]*HTTP 503/,
    );
    expect(waits).toEqual([]);
  });
});
