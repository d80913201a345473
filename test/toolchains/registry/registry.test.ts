import { expect, test } from "vitest";
import { publishCatalog } from "../../../src/catalog/publish.ts";
import { catalogOf, machine } from "../../catalog/reading/support.ts";
import { Folder } from "../../support/repo.ts";
import { cli } from "../../support/run.ts";
import { passwordAuth, startRegistry, tokenAuth } from "./server.ts";

const users = { file: "catalog.yaml", text: catalogOf("Acme/apis", "proto/users/v1") };
const query = { apx: { catalog_registries: [{ org: "Acme", repo: "apis" }] } };

test("what one repository publishes, another finds, and still finds once the registry is gone", async () => {
  const registry = await startRegistry();
  const env = { GITHUB_SERVER_URL: registry.url, API_STEWARD_CACHE: new Folder().dir };
  const producer = new Folder({ "catalog/catalog.yaml": users.text });
  const consumer = new Folder({ "apx.yaml": { version: 1, org: "acme", repo: "apis", ...query.apx } });
  const publish = async (...args: string[]) =>
    (await cli(producer, ["catalog", "publish", "--json", ...args], env)).json();
  const search = (...args: string[]) => cli(consumer, ["search", "--quiet", ...args], env);

  const { digest } = await publish("--dry-run");
  expect(await search()).toMatchObject({ code: 2, stderr: expect.stringContaining("It was not found") });
  expect(await publish()).toMatchObject({
    outcome: "published",
    image: `${registry.host}/acme/apis-catalog:latest`,
    digest,
  });
  expect(await publish()).toMatchObject({ outcome: "unchanged", digest });
  expect((await search()).stdout).toBe("proto/users/v1\n");

  producer.write({ "catalog/catalog.yaml": catalogOf("Acme/apis", "proto/users/v2") });
  expect((await publish()).outcome).toBe("published");
  producer.write({ "catalog/catalog.yaml": "modules: [" });
  expect((await publish()).ok).toBe(false);
  expect((await search()).stdout).toBe("proto/users/v2\n");
  expect((await search("--catalog", `oci://${registry.host}/acme/apis-catalog@${digest}`)).stdout).toBe(
    "proto/users/v1\n",
  );

  await registry.stop();
  expect(await search("--refresh")).toMatchObject({
    stdout: "proto/users/v2\n",
    stderr: expect.stringContaining("stale"),
  });
});

test("logs in with a password", async () => {
  const registry = await startRegistry(passwordAuth());
  const as = (login: string) => machine(registry, { API_STEWARD_HOST_TOKENS: `${registry.host}=${login}` });
  await expect(publishCatalog(users, as("me:wrong").network)).rejects.toThrow(
    /not published. Access was denied .* A token was sent/,
  );
  await publishCatalog(users, as("me:secret").network);
  expect((await as("me:secret").find(query)).ids).toEqual(["proto/users/v1"]);
  await expect(machine(registry).find(query)).rejects.toThrow("If it is private, give a token");
});

test("logs in for a token, and reads what is public even with a password that has expired", async () => {
  const rights: Record<string, string[]> = { writer: ["pull", "push"], reader: ["pull"] };
  const login = await tokenAuth(rights);
  const registry = await startRegistry(login.auth);
  const as = (token: string) =>
    machine(registry, { GITHUB_TOKEN: token, API_STEWARD_HOST_TOKENS: `${login.host}=${token}` });
  await expect(publishCatalog(users, as("reader").network)).rejects.toThrow("`packages: write`");
  await publishCatalog(users, as("writer").network);
  expect((await as("reader").find(query)).ids).toEqual(["proto/users/v1"]);
  await expect(as("expired").find(query)).rejects.toThrow("Access was denied");
  rights[""] = ["pull"];
  expect((await as("expired").find(query)).ids).toEqual(["proto/users/v1"]);
});
