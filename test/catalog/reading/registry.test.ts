// What the OCI distribution spec allows a registry, and the real one in test/toolchains does not do by itself.
import { expect, test } from "vitest";
import { publishCatalog } from "../../../src/catalog/publish.ts";
import { digestOf } from "../../../src/catalog/remote/pull.ts";
import { catalogOf, machine, Server } from "./support.ts";

const text = catalogOf("acme/apis", "proto/users/v1");

async function registryWith(blobs: Record<string, number>) {
  const server = await Server.start({ "/v2/acme/c/manifests/latest": 201 });
  let sessions = 0;
  server.routes["/v2/acme/c/blobs/uploads/"] = (_, response) =>
    response.writeHead(202, { location: `/upload/${++sessions}` }).end();
  Object.assign(server.routes, blobs);
  const publish = () => publishCatalog({ file: "c.yaml", text, image: `${server.host}/acme/c` }, network);
  const { network } = machine(server);
  return { server, publish };
}

test("an upload whose session an outage has used up is begun again", async () => {
  const { server, publish } = await registryWith({ "/upload/2": 201, "/upload/3": 201 });
  server.routes["/upload/1"] = (_, response) => {
    server.routes["/upload/1"] = 404;
    response.writeHead(502).end();
  };

  expect(await publish()).toMatchObject({ outcome: "published" });
});

test("an error with no message is told by its code", async () => {
  const { server, publish } = await registryWith({ "/upload/1": 201, "/upload/2": 201 });
  server.routes["/v2/acme/c/manifests/latest"] = (_, response) =>
    response.writeHead(400).end('{"errors": [{"code": "MANIFEST_INVALID"}]}');

  await expect(publish()).rejects.toThrow("HTTP 400. MANIFEST_INVALID");
});

test("an image with a tag and a digest is read by its digest", async () => {
  const server = await Server.start();
  server.addImage("acme/c", text);
  const manifest = server.routes["/v2/acme/c/manifests/latest"] as string;
  const digest = digestOf(Buffer.from(manifest));
  server.routes[`/v2/acme/c/manifests/${digest}`] = manifest;

  const { ids } = await machine(server).find({ named: `oci://${server.host}/acme/c:gone@${digest}` });

  expect(ids).toEqual(["proto/users/v1"]);
});
