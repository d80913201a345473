import type { Host } from "./host.ts";

/** Adds git settings through the environment, where they are neither stored nor seen in a process list. */
export function withGitConfig(env: Host["env"], settings: Record<string, string>): Host["env"] {
  const extended = { ...env };
  let count = Number(env.GIT_CONFIG_COUNT ?? 0);
  for (const [key, value] of Object.entries(settings)) {
    extended[`GIT_CONFIG_KEY_${count}`] = key;
    extended[`GIT_CONFIG_VALUE_${count++}`] = value;
  }
  return { ...extended, GIT_CONFIG_COUNT: String(count) };
}

/** A token, or `user:password`, as HTTP's basic scheme encodes it. */
export function basicCredentials(secret: string): string {
  return Buffer.from(secret.includes(":") ? secret : `x-access-token:${secret}`).toString("base64");
}

/** Has git send a token to one origin, and to no other. */
export function withGitToken(env: Host["env"], origin: string, secret: string): Host["env"] {
  const header = `http.${origin}/.extraheader`;
  // An empty value drops the headers that were set before: GitHub refuses a request with two tokens.
  return withGitConfig(withGitConfig(env, { [header]: "" }), {
    [header]: `Authorization: Basic ${basicCredentials(secret)}`,
    // After a redirect, git would send the header on to the new host.
    [`http.${origin}/.followRedirects`]: "false",
  });
}

/** What `git rev-parse --local-env-vars` lists, but for settings. */
const repositoryVariable =
  /^GIT_(DIR|COMMON_DIR|(IMPLICIT_)?WORK_TREE|(INDEX|GRAFT|SHALLOW)_FILE|(INTERNAL_SUPER_)?PREFIX|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/;

/** In a git hook, these variables would turn a command that is meant for any other repository on the hook's own. */
export function outsideHook(env: Host["env"]): Host["env"] {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !repositoryVariable.test(name)));
}
