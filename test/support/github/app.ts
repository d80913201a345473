// A GitHub App on the stand-in: its key, its permissions (those of app.yml) and its webhook.
import { createHmac, generateKeyPairSync, randomUUID, verify } from "node:crypto";
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import type { Permissions } from "./tokens.ts";

const manifest = parse(readFileSync(new URL("../../../app.yml", import.meta.url), "utf8"));
let keys: ReturnType<typeof newKeys> | undefined;
const newKeys = () => generateKeyPairSync("rsa", { modulusLength: 2048 });

export interface Webhook {
  name: string;
  payload: any;
  guid?: string;
}

export class App {
  readonly id = 4711;
  readonly slug = "steward";
  readonly login = "steward[bot]";
  readonly secret = "a $ecret of the webhook";
  readonly permissions: Permissions = Object.fromEntries(
    Object.entries(manifest.default_permissions).map(([scope, access]) => [scope.replace("_", "-"), access]),
  );
  webhookUrl = "";
  /** Oldest first. */
  readonly deliveries: (Webhook & { id: number; status_code: number; delivered_at: string })[] = [];

  get privateKey() {
    return (keys ??= newKeys()).privateKey.export({ type: "pkcs1", format: "pem" }) as string;
  }

  isSignedBy(jwt: string) {
    const [header, claims, signature] = jwt.split(".");
    if (!keys || !claims || !signature) return false;
    const { iss, exp } = JSON.parse(Buffer.from(claims, "base64url").toString());
    const isSigned = verify(
      "sha256",
      Buffer.from(`${header}.${claims}`),
      keys.publicKey,
      Buffer.from(signature, "base64url"),
    );
    return isSigned && Number(iss) === this.id && exp * 1000 > Date.now();
  }

  requestFor({ name, payload, guid = randomUUID() }: Webhook, secret = this.secret) {
    if (!manifest.default_events.includes(name) && !name.startsWith("installation"))
      throw new Error(`app.yml does not subscribe to ${name}`);
    const body = JSON.stringify(payload);
    const headers = {
      "content-type": "application/json",
      "x-github-event": name,
      "x-github-delivery": guid,
      "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
    };
    return { method: "POST", headers, body };
  }

  /** Returns the answer's status, or 0 where there was none. */
  async deliver({ name, payload, guid = randomUUID() }: Webhook) {
    const response = await fetch(this.webhookUrl, this.requestFor({ name, payload, guid })).catch(
      () => undefined,
    );
    await response?.arrayBuffer();
    const record = { status_code: response?.status ?? 0, delivered_at: new Date().toISOString() };
    this.deliveries.push({ name, payload, guid, id: this.deliveries.length + 1, ...record });
    return record.status_code;
  }
}
