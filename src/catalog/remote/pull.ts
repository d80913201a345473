import { gunzipSync } from "node:zlib";
import { sha256 } from "../../model/hash.ts";
import { isObject, type JsonObject } from "../../model/json.ts";
import { decodeFile } from "../../workspace/text.ts";
import type { Download, Remote } from "./cache.ts";
import { FetchError, type Http, maxBytes, type Reply, tooLarge } from "./http.ts";
import { type Image, imageName, jsonOf, manifestUrl, packageImage, Registry } from "./registry.ts";

export const manifestType = "application/vnd.oci.image.manifest.v1+json";
export const acceptManifests = {
  accept: [
    manifestType,
    "application/vnd.oci.image.index.v1+json",
    "application/vnd.docker.distribution.manifest.v2+json",
    "application/vnd.docker.distribution.manifest.list.v2+json",
  ].join(", "),
};

export function digestOf(content: Buffer): string {
  return `sha256:${sha256(content)}`;
}

/** The catalog in an image's first layer. */
export function remoteImage(http: Http, image: Image, mostBytes = maxBytes): Remote {
  return {
    name: imageName(image),
    url: manifestUrl(image),
    download: (known) => pull(new Registry(http, image, "pull"), image.reference, mostBytes, known),
  };
}

/** A repository's catalog. APX documents the name `<repo>-catalog`, and its code also uses `<repo>/catalog`. */
export function repositoryImage(http: Http, { org, repo }: { org: string; repo: string }): Remote {
  const named = (name: string): Remote => remoteImage(http, packageImage(http.access, org, name));
  const usual = named(`${repo}-catalog`);
  const isDenial = (error: unknown): boolean => error instanceof FetchError && error.trouble === "denied";
  return {
    ...usual,
    download: (known) =>
      usual.download(known).catch(async (error: unknown) => {
        if (!isDenial(error)) throw error;
        return named(`${repo}/catalog`)
          .download(known)
          .catch((second: unknown) => Promise.reject(isDenial(second) ? error : second));
      }),
  };
}

async function pull(
  registry: Registry,
  reference: string,
  mostBytes: number,
  known?: Download,
): Promise<Download> {
  const manifestAt = async (name: string): Promise<JsonObject> =>
    jsonOf(verified(await registry.demand(`manifests/${name}`, { headers: acceptManifests }), name));
  let manifest = await manifestAt(reference);
  // `docker build` wraps an image in an index, beside its attestations, whose platform is "unknown".
  const inner = descriptors(manifest.manifests).find(
    ({ platform }) => !isObject(platform) || platform.os !== "unknown",
  );
  if (inner) manifest = await manifestAt(String(inner.digest));

  const [layer] = descriptors(manifest.layers);
  if (!layer) throw new FetchError("unusable", "It is not a catalog: its manifest names no layer.");
  if (Number(layer.size) > mostBytes)
    throw new FetchError("unusable", "Its first layer is too large for a catalog.");
  const revision = String(layer.digest);
  if (known?.revision === revision) return known;
  const { body } = verified(await registry.demand(`blobs/${revision}`), revision);
  return { text: decodeFile("catalog.yaml", await unpacked(body)), revision };
}

function descriptors(list: unknown): JsonObject[] {
  const all = Array.isArray(list) ? list.filter(isObject) : [];
  if (all.every(({ digest }) => /^sha256:[0-9a-f]{64}$/.test(String(digest)))) return all;
  throw new FetchError("unusable", "Its manifest holds a digest that is not SHA-256.");
}

function verified(reply: Reply, reference: string): Reply {
  if (!reference.includes(":") || digestOf(reply.body) === reference) return reply;
  throw new FetchError("unusable", `What the registry sent does not have the digest ${reference}.`);
}

/** A layer is the file itself or a tar that holds it, and either may be gzipped. */
async function unpacked(layer: Buffer): Promise<Buffer> {
  const { parseTar } = await import("nanotar");
  try {
    const bytes =
      layer[0] === 0x1f && layer[1] === 0x8b ? gunzipSync(layer, { maxOutputLength: maxBytes }) : layer;
    if (bytes.toString("latin1", 257, 262) !== "ustar" || !bytes.includes(0)) return bytes;
    const [file] = parseTar(new Uint8Array(bytes), {
      filter({ name, size, type }) {
        // The parser would never get past a negative size.
        if (!(size >= 0)) throw new RangeError("a file's size is not valid");
        return type === "file" && /(^|\/)catalog\.ya?ml$/.test(name);
      },
    });
    if (file) return Buffer.from(file.data ?? []);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") throw tooLarge();
    throw new FetchError("unusable", `Its first layer is damaged (${message}). Publish it again.`);
  }
  throw new FetchError("unusable", "It is not a catalog: its first layer holds no catalog.yaml.");
}
