import { execFileSync, spawn } from "node:child_process";
import { randomUUID, sign, X509Certificate } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { listen } from "../../support/github/listen.ts";
import { Folder } from "../../support/repo.ts";

/** Debian's docker-registry, on loopback until the test ends. */
export async function startRegistry(auth?: object) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const host = `127.0.0.1:${(probe.address() as AddressInfo).port}`;
  await once(probe.close(), "close");

  const folder = new Folder();
  const storage = { filesystem: { rootdirectory: folder.path("data") } };
  folder.write({ "config.yml": { version: "0.1", storage, http: { addr: host }, auth } });
  const registry = spawn("docker-registry", ["serve", folder.path("config.yml")], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(registry, "exit");
  const stop = async () => void (registry.kill(), await exited);
  onTestFinished(stop);
  let log = "";
  await Promise.race([
    new Promise((resolve) =>
      registry.stderr.on("data", (chunk) => (log += chunk).includes("listening on") && resolve(0)),
    ),
    exited.then(() => Promise.reject(new Error(log))),
  ]);
  return { host, url: `http://${host}`, stop };
}

/** For the user `me`, whose password is `secret`. */
export function passwordAuth() {
  const folder = new Folder({
    htpasswd: "me:$2b$04$lEr0PrBnggqAHKIIc/DZsO.DkGQbvreHMJwsXc1/7/4W9JQS47vmm\n",
  });
  return { htpasswd: { realm: "test", path: folder.path("htpasswd") } };
}

/** A login as GitHub's registry has one: it trades a password for a signed token. `rights` are by password. */
export async function tokenAuth(rights: Record<string, string[]>) {
  const folder = new Folder();
  const [key, certificate] = [folder.path("key.pem"), folder.path("certificate.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test".split(" ");
  execFileSync("openssl", [...request, "-keyout", key, "-out", certificate], { stdio: "ignore" });
  const header = {
    alg: "ES256",
    x5c: [new X509Certificate(fs.readFileSync(certificate)).raw.toString("base64")],
  };

  const url = await listen(({ url, headers }, response) => {
    const password = atob(headers.authorization?.replace("Basic ", "") ?? "").split(":")[1] ?? "";
    if (!rights[password]) return response.writeHead(403).end();
    const query = new URLSearchParams(url!.split("?")[1]);
    const [type, name, wanted] = query.get("scope")!.split(":");
    const access = [
      { type, name, actions: wanted!.split(",").filter((action) => rights[password]!.includes(action)) },
    ];
    const now = Math.floor(Date.now() / 1000);
    const claims = {
      iss: "test",
      aud: query.get("service"),
      nbf: now - 60,
      exp: now + 600,
      jti: randomUUID(),
      access,
    };
    const signed = [header, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    const signature = sign("sha256", Buffer.from(signed), {
      key: fs.readFileSync(key),
      dsaEncoding: "ieee-p1363",
    });
    response.end(JSON.stringify({ token: `${signed}.${signature.toString("base64url")}` }));
  });
  const auth = {
    token: { realm: `${url}/token`, service: "registry", issuer: "test", rootcertbundle: certificate },
  };
  return { host: new URL(url).host, auth };
}
