// The peer: Probot checking signatures and answering, with nothing to do.
import { createServer } from "node:http";
import { createProbot } from "probot";

const probot = createProbot();
probot.onAny(() => undefined);
const server = createServer(await probot.getNodeMiddleware()).listen(0, "127.0.0.1", () =>
  console.log(JSON.stringify({ url: `http://127.0.0.1:${server.address().port}` })),
);
