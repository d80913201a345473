import { setTimeout as sleep } from "node:timers/promises";
import { pino } from "pino";
import { createProbot, type Probot, ProbotOctokit } from "probot";
import { rateLimitDelay } from "../src/github/rate-limit.ts";
import type { Repository } from "../src/github/repository.ts";
import { wholeReply } from "../src/github/whole-reply.ts";
import { createNetwork } from "../src/host/node-network.ts";
import { ConfigError } from "../src/model/errors.ts";
import type { BotConfig } from "./config.ts";
import type { Place } from "./jobs/place.ts";
import type { Metrics } from "./metrics.ts";
import { Postponed } from "./queue/retry.ts";

export interface Access extends Repository {
  /** For git. */
  token: string;
}

/** The app at GitHub: who it is, and its way into each installation. */
export class GitHubApp {
  #login?: Promise<string>;
  readonly #limitedUntil = new Map<number, number>();
  /** The installations whose token GitHub has refused. */
  readonly #refused = new Set<number>();

  private constructor(readonly probot: Probot) {}

  static async open(config: BotConfig, metrics: Metrics): Promise<GitHubApp> {
    const { env, appId, secret, apiUrl: baseUrl, logLevel: level } = config;
    // Probot's errors carry whole payloads, which may be private or, with a wrong signature, anybody's.
    const err = ({ message, status, stack }: Error & { status?: number }): object => ({
      message,
      status,
      stack,
    });
    const log = pino({ level, serializers: { err } });
    const network = createNetwork(env);
    const throughProxy: typeof fetch = (url, options = {}) => network.fetch(new URL(String(url)), options);
    const send: typeof fetch = (url, options) => {
      if (!String(url).startsWith(`${baseUrl}/`)) throw new Error(`A request was not meant for ${baseUrl}.`);
      metrics.requests.inc();
      return wholeReply(throughProxy, url, options);
    };
    // A read is tried once more on the spot, which is cheaper than its whole job.
    const patientFetch: typeof fetch = async (url, options) => {
      const response = await send(url, options);
      if (response.status < 500 || options?.method !== "GET" || response.headers.has("retry-after"))
        return response;
      await sleep(config.settleMs / 2);
      return send(url, options);
    };
    const Octokit = ProbotOctokit.defaults((options: { auth: { request: ProbotOctokit["request"] } }) => ({
      ...options,
      // Probot would ask api.github.com for the token that git needs, whatever the base URL.
      auth: { ...options.auth, request: options.auth.request.defaults({ baseUrl }) },
      // The queue does the waiting, so that no job sleeps in its slot, and no write is blindly sent twice.
      retry: { enabled: false },
      throttle: { enabled: false },
    }));
    try {
      const probot = await createProbot({
        env: { PRIVATE_KEY: env.PRIVATE_KEY, PRIVATE_KEY_PATH: env.PRIVATE_KEY_PATH },
        overrides: { appId, secret, baseUrl, log, Octokit, request: { fetch: patientFetch } },
      }).ready();
      // Signs a token, and asks nobody.
      await (await probot.auth()).auth({ type: "app" });
      return new GitHubApp(probot);
    } catch (error) {
      const { message } = error as Error;
      const cause = message.includes("is required") ? "none was found, or it is not in PEM form" : message;
      throw new ConfigError(
        `The app's private key could not be read (${cause}). Set PRIVATE_KEY to the text of its .pem file, ` +
          "or PRIVATE_KEY_PATH to that file.",
      );
    }
  }

  /** The author of the app's comments. */
  login(): Promise<string> {
    this.#login ??= this.probot
      .auth()
      .then((octokit) => octokit.rest.apps.getAuthenticated())
      .then(({ data }) => `${data?.slug}[bot]`);
    this.#login.catch(() => (this.#login = undefined));
    return this.#login;
  }

  /** Reads this repository and the public ones, and nothing else of its installation. */
  async publicToken({ installation, id }: Place): Promise<string> {
    const { data } = await (
      await this.probot.auth()
    ).rest.apps.createInstallationAccessToken({
      installation_id: installation,
      repository_ids: [id],
      permissions: { contents: "read" },
    });
    return data.token;
  }

  /** Once one job meets an installation's rate limit, its other jobs wait too, without asking. */
  async within<Result>(
    place: Pick<Place, "installation" | "owner" | "repo">,
    work: (access: Access) => Promise<Result>,
  ): Promise<Result> {
    const { installation: installationId, owner, repo } = place;
    const wait = (this.#limitedUntil.get(installationId) ?? 0) - Date.now();
    if (wait > 0) throw new Postponed(wait);
    this.#limitedUntil.delete(installationId);
    try {
      const refresh = this.#refused.delete(installationId);
      const app = await this.probot.auth();
      const { token } = (await app.auth({ type: "installation", installationId, refresh })) as {
        token: string;
      };
      return await work({ octokit: await this.probot.auth(installationId), owner, repo, token });
    } catch (error) {
      const delay = rateLimitDelay(error);
      if (delay !== undefined) this.#limitedUntil.set(installationId, Date.now() + delay);
      if ((error as { status?: number }).status === 401) this.#refused.add(installationId);
      throw error;
    }
  }
}
