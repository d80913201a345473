import fs from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "probot";
import { ConfigError } from "../src/model/errors.ts";
import type { Host } from "../src/workspace/host.ts";
import { decodeText } from "../src/workspace/text.ts";
import { replaceFile } from "../src/workspace/write.ts";
import { cannotListen, readAddress } from "./config.ts";
import { packageRoot } from "./package-root.ts";

type Env = Host["env"];

/** Long enough for the browser to fetch the page that follows. */
const lingerMs = 1000;

/**
 * Serves Probot's page that registers a GitHub App from `app.yml`, and no longer than that takes, as it asks for no
 * login. The credentials go to `.env` in the working directory.
 */
export async function serveSetup(env: Env): Promise<void> {
  if (env.APP_ID) {
    throw new ConfigError("APP_ID is set, so an app is registered already. To register another, unset it.");
  }
  const file = await fs.realpath(".env").catch(() => path.resolve(".env"));
  const { host, port } = readAddress(env);
  // GitHub gives the key only once, so this must not fail after the app is made.
  await fs.access(path.dirname(file), fs.constants.W_OK).catch((error) => cannotSave(file, error));
  // Probot would otherwise open a channel at smee.io, and have every repository's events pass through it.
  Object.assign(process.env, env, { NO_SMEE_SETUP: "true", NODE_ENV: "development" });
  // It looks for app.yml in the working directory.
  process.chdir(packageRoot());

  let receive: (credentials: Env) => void;
  const received = new Promise<Env>((resolve) => (receive = resolve));
  const server = await run(() => undefined, {
    env: { HOST: host, PORT: String(port) },
    updateEnv(values) {
      receive(values);
      return values;
    },
  }).catch((error) => cannotListen({ host, port }, error));
  try {
    await saveCredentials(file, await received).catch((error) => cannotSave(file, error));
    await sleep(lingerMs);
  } finally {
    await server.stop();
  }
}

async function saveCredentials(file: string, values: Env): Promise<void> {
  const lines = ["APP_ID", "PRIVATE_KEY", "WEBHOOK_SECRET"].map((name) => {
    const value = String(values[name]).replace(/\r?\n/g, "\\n");
    // Unquoted, a # would start a comment, and Compose would take a $ for a variable.
    return `${name}=${/[#$]/.test(value) ? `'${value}'` : value}\n`;
  });
  const old = await fs.readFile(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
  });
  const kept = old ? decodeText(old).replace(/[^\n]$/, "$&\n") : "";
  await replaceFile(file, kept + lines.join(""), 0o600);
}

function cannotSave(file: string, { code }: NodeJS.ErrnoException): never {
  throw new ConfigError(
    `The app's credentials cannot be saved here (${code}). Use a folder that you can write to.`,
    { file },
  );
}
