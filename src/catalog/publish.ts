import { sourceRepoOf } from "../model/coordinates.ts";
import { StewardError } from "../model/errors.ts";
import type { Network } from "../workspace/network.ts";
import type { Catalog } from "./catalog.ts";
import { parseCatalog } from "./parse.ts";
import { forget } from "./remote/cache.ts";
import { addressOf, FetchError, Http } from "./remote/http.ts";
import { acceptManifests, digestOf, manifestType } from "./remote/pull.ts";
import { type Image, imageName, manifestUrl, packageImage, parseImage, Registry } from "./remote/registry.ts";

interface PublishRequest {
  /** Names the catalog in messages. */
  file: string;
  text: string;
  /** By default `<registry>/<org>/<repo>-catalog:latest`. */
  image?: string;
  dryRun?: boolean;
}

interface Publication {
  image: string;
  digest: string;
  apis: number;
  outcome: "published" | "unchanged" | "planned";
}

const emptyConfig = Buffer.from("{}");

/** Pushes a catalog as an OCI artifact. The same text always has the same digest, and is pushed once. */
export async function publishCatalog(request: PublishRequest, network: Network): Promise<Publication> {
  const catalog = await parseCatalog(request.file, request.text);
  const http = new Http(network);
  const image = imageFor(http, request, catalog);
  const layer = Buffer.from(request.text);
  const manifest = manifestOf(catalog, layer);
  const facts = { image: imageName(image), digest: digestOf(manifest), apis: catalog.modules.length };
  if (request.dryRun) return { ...facts, outcome: "planned" };

  network.progress(`Publishing ${facts.image}`);
  const registry = new Registry(http, image, "pull,push");
  const place = `manifests/${image.reference}`;
  try {
    const current = await registry.send(place, { headers: acceptManifests });
    if (current.ok && current.body.equals(manifest)) return { ...facts, outcome: "unchanged" };
    // The tag moves last, so a push that fails leaves the old catalog whole.
    for (const blob of [emptyConfig, layer]) await upload(registry, blob);
    await registry.demand(place, {
      method: "PUT",
      headers: { "content-type": manifestType },
      body: manifest,
    });
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    const cure = error.trouble === "denied" ? " A workflow's own token needs `packages: write`." : "";
    throw new StewardError(`${facts.image} was not published. ${error.message}${cure}`);
  }
  await forget(network, { url: manifestUrl(image) });
  return { ...facts, outcome: "published" };
}

function imageFor({ access }: Http, { image, file }: PublishRequest, { org, repo }: Catalog): Image {
  if (image === undefined && !(org && repo)) {
    throw new StewardError("It names no `org` and `repo`, and so no image. Add them, or give --image.", {
      file,
    });
  }
  const named =
    image === undefined ? packageImage(access, org, `${repo}-catalog`) : parseImage(image, access);
  if (named.reference.includes(":"))
    throw new StewardError("A catalog is published to a tag, not to a digest.");
  return named;
}

function manifestOf({ org, repo, source_repo: sourceRepo }: Catalog, layer: Buffer): Buffer {
  const describe = (mediaType: string, blob: Buffer): object => ({
    mediaType,
    digest: digestOf(blob),
    size: blob.length,
  });
  const title = { "org.opencontainers.image.title": "catalog.yaml" };
  // By this, GitHub ties the package to its repository, whose workflows and readers then have access.
  const source = { "org.opencontainers.image.source": `https://${sourceRepoOf({ org, repo, sourceRepo })}` };
  const manifest = {
    schemaVersion: 2,
    mediaType: manifestType,
    artifactType: "application/vnd.api-steward.catalog.v1",
    config: describe("application/vnd.oci.empty.v1+json", emptyConfig),
    layers: [{ ...describe("application/yaml", layer), annotations: title }],
    annotations: org && repo ? source : undefined,
  };
  return Buffer.from(JSON.stringify(manifest));
}

/** A session serves one PUT. Where that was tried again after an outage, the registry has forgotten the session. */
async function upload(registry: Registry, blob: Buffer): Promise<void> {
  await uploadInNewSession(registry, blob).catch((error: unknown) => {
    if (!(error instanceof FetchError) || error.trouble === "outage") throw error;
    return uploadInNewSession(registry, blob);
  });
}

async function uploadInNewSession(registry: Registry, blob: Buffer): Promise<void> {
  const digest = digestOf(blob);
  if ((await registry.send(`blobs/${digest}`, { method: "HEAD" })).ok) return;
  const started = await registry.demand("blobs/uploads/", { method: "POST" });
  const location = started.headers.get("location");
  if (!location) throw new FetchError("unusable", "The registry gave no address to upload to.");
  const url = addressOf(location, started.url);
  url.search += `${url.search ? "&" : "?"}digest=${encodeURIComponent(digest)}`;
  await registry.demand(url, {
    method: "PUT",
    headers: { "content-type": "application/octet-stream" },
    body: blob,
  });
}
