import fs from "node:fs";
import path from "node:path";
import { run } from "probot";
import { ConfigError } from "../src/model/errors.ts";
import type { Host } from "../src/workspace/host.ts";
import { decodeText } from "../src/workspace/text.ts";
import { readAddress } from "./config.ts";
import { packageRoot } from "./package-root.ts";

/** Probot's page that registers a GitHub App from `app.yml`. The credentials go to `.env` in the working directory. */
export async function serveSetup(env: Host["env"]): Promise<void> {
  if (env.APP_ID) {
    throw new ConfigError("APP_ID is set, so an app is registered already. To register another, unset it.");
  }
  const file = path.resolve(".env");
  const { host, port } = readAddress(env);
  // Probot would otherwise open a channel at smee.io, and have every repository's events pass through it.
  Object.assign(process.env, env, { NO_SMEE_SETUP: "true", NODE_ENV: "development" });
  // It looks for app.yml in the working directory.
  process.chdir(packageRoot());
  await run(() => undefined, {
    env: { HOST: host, PORT: String(port) },
    updateEnv(values) {
      saveCredentials(file, values);
      return values;
    },
  });
}

function saveCredentials(file: string, values: Host["env"]): void {
  const lines = ["APP_ID", "PRIVATE_KEY", "WEBHOOK_SECRET"].map(
    (name) => `${name}=${String(values[name]).replace(/\r?\n/g, "\\n")}\n`,
  );
  const kept = fs.existsSync(file) ? decodeText(fs.readFileSync(file)).replace(/[^\n]$/, "$&\n") : "";
  const draft = `${file}.${process.pid}`;
  fs.writeFileSync(draft, kept + lines.join(""), { mode: 0o600 });
  fs.renameSync(draft, file);
}
