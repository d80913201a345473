import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Probot } from "probot";
import { type BotConfig, cannotListen } from "./config.ts";
import type { Metrics } from "./metrics.ts";
import type { Queue } from "./queue/queue.ts";

/** GitHub sends no larger payload, and a body is held in memory until its signature has been checked. */
const maxPayloadBytes = 25 * 2 ** 20;

interface Served {
  config: BotConfig;
  probot: Probot;
  queue: Queue;
  metrics: Metrics;
}

export async function serve({ config, probot, queue, metrics }: Served): Promise<Server> {
  const receive = await probot.getNodeMiddleware({ path: config.webhookPath });

  async function webhook(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const stopTimer = metrics.webhooks.startTimer();
    response.once("finish", () => stopTimer({ status: response.statusCode }));
    let size = 0;
    if (Number(request.headers["content-length"]) > maxPayloadBytes)
      return response.writeHead(413, { connection: "close" }).end();
    request.url = config.webhookPath;
    const received = receive(request, response);
    request.on("data", (chunk: Buffer) => (size += chunk.length) > maxPayloadBytes && request.destroy());
    return received;
  }

  async function route(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const path = request.url?.split("?")[0]?.replace(/(?<=.)\/$/, "");
    const answer = (status: number, text: string, type = "text/plain"): unknown =>
      response.writeHead(status, { "content-type": type }).end(text);
    // Probot's set-up registers the root as the app's webhook URL.
    if (request.method === "POST" && [config.webhookPath.replace(/\/$/, ""), "/"].includes(path ?? ""))
      return webhook(request, response);
    if (path === "/healthz" || path === "/ping") return answer(200, "ok\n");
    if (path !== "/readyz" && path !== "/metrics") return answer(404, "Not found\n");
    const size = await queue.size().catch(() => NaN);
    if (path === "/readyz")
      return size >= 0 ? answer(200, "ok\n") : answer(503, "The queue cannot be reached\n");
    metrics.queued.set(size);
    return answer(200, await metrics.registry.metrics(), metrics.registry.contentType);
  }

  const server = createServer((request, response) => {
    route(request, response).catch((error: unknown) => {
      probot.log.error({ err: error }, "Could not answer a request");
      response.destroy();
    });
  });
  await once(server.listen(config.port, config.host), "listening").catch((error) =>
    cannotListen(config, error),
  );
  return server;
}
