import { withoutCredentials } from "../../catalog/remote/access.ts";
import { basicCredentials } from "../../workspace/git-config.ts";
import type { Host } from "../../workspace/host.ts";

type Env = Host["env"];

/** Our inputs and tokens, the runner's own, and the files through which a program could steer later steps. */
const withheld =
  /^(?:INPUT_.*|API_STEWARD_.*|ACTIONS_.*|(?:GH|GITHUB)_(?:ENTERPRISE_)?TOKEN|GITHUB_(?:ENV|PATH|OUTPUT|STATE|STEP_SUMMARY))$/i;

const scriptsOff = {
  npm_config_ignore_scripts: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  YARN_ENABLE_SCRIPTS: "false",
  // Yarn otherwise refuses to change its lock file in CI.
  YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
  UV_NO_BUILD: "1",
};

/** The step's environment, with its registries' credentials, and without our tokens under any name. */
export function managerEnv(env: Env, tokens: readonly string[]): Env {
  const forms = tokens.flatMap((token) => [token, basicCredentials(token)]);
  const kept = Object.entries(env)
    .filter(([name]) => !withheld.test(name))
    // Emptied and not dropped, as git and Yarn fail over a variable that is missing.
    .map(([name, value = ""]) => [name, forms.some((form) => value.includes(form)) ? "" : value]);
  return { ...Object.fromEntries(kept), ...scriptsOff };
}

/** The runner masks secrets in its log, and not in a pull request. */
export function withoutSecrets(text: string, env: Env): string {
  return Object.entries(env).reduce(
    (rest, [name, value = ""]) =>
      /TOKEN|SECRET|PASSW|KEY|AUTH|CREDENTIAL/i.test(name) && value.length >= 6
        ? rest.replaceAll(value, "***")
        : rest,
    withoutCredentials(text),
  );
}

/** Whether a text has gained an address with a login. A variable's name is none, and neither is SSH's `git@`. */
export function gainsLogin(before: string, after: string): boolean {
  return (after.match(/https?:\/\/[^\s/@"'{]+@/gi) ?? []).some((login) => !before.includes(login));
}
