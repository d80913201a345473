import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import { type AddressInfo, connect } from "node:net";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Folder } from "../../support/repo.ts";
import { catalogOf, machine, Server } from "./support.ts";

const users = catalogOf("acme/apis", "proto/users/v1");

async function serving(route: Server["routes"][string], ...settings: [Record<string, string>?, object?]) {
  const server = await Server.start({ "/c.yaml": route });
  const here = machine(server, ...settings);
  return { server, ...here, read: () => here.find({ named: `${server.url}/c.yaml` }) };
}

describe("the cache", () => {
  test("answers for five minutes, and then asks whether anything changed", async () => {
    const statuses: number[] = [];
    const { read, pass } = await serving(({ headers }, response) => {
      statuses.push(headers["if-none-match"] === '"1"' ? 304 : 200);
      response.writeHead(statuses.at(-1)!, { etag: '"1"' }).end(users);
    });
    await read();
    pass(4);
    expect((await read()).sources).toMatchObject([{ state: "fresh", fetchedAt: "2027-01-15T00:00:00.000Z" }]);
    pass(2);
    expect(await read()).toMatchObject({
      ids: ["proto/users/v1"],
      sources: [{ fetchedAt: "2027-01-15T00:06:00.000Z" }],
    });
    expect(statuses).toEqual([200, 304]);
  });

  test("stands in during an outage, and says how stale it is", async () => {
    const { server, read, pass } = await serving(users);
    await read();
    pass(3 * 24 * 60);
    server.isDown = true;
    expect(await read()).toMatchObject({
      state: "stale",
      ids: ["proto/users/v1"],
      warnings: [
        `The answer is stale: the copy of ${server.url}/c.yaml is 3 days old. ${server.host} is unavailable (HTTP 503).`,
      ],
    });
  });

  test("hides no malformed catalog, and is not spoilt by one", async () => {
    const { server, read, pass } = await serving(users);
    await read();
    pass(10);
    server.routes["/c.yaml"] = "<html>Sign in</html>";
    await expect(read()).rejects.toThrow("HTML page");
    server.isDown = true;
    expect((await read()).ids).toEqual(["proto/users/v1"]);
  });

  test("forgets a catalog to which access is denied", async () => {
    const { server, read, pass } = await serving(users);
    await read();
    pass(10);
    server.routes["/c.yaml"] = 403;
    await expect(read()).rejects.toThrow("Access was denied");
    server.isDown = true;
    await expect(read()).rejects.toThrow("unavailable");
  });

  test("may be damaged, or impossible to write", async () => {
    const { read, network } = await serving(users);
    await read();
    const { folder } = network.cache!;
    expect(fs.statSync(folder).mode & 0o077).toBe(0);
    for (const name of fs.readdirSync(folder)) fs.truncateSync(path.join(folder, name), 90);
    expect((await read()).ids).toEqual(["proto/users/v1"]);
    network.cache!.folder = new Folder({ file: "" }).path("file/cache");
    expect((await read()).ids).toEqual(["proto/users/v1"]);
  });

  test("is all that is asked offline, and never for a host that is not allowed", async () => {
    const { server, read, network, pass } = await serving(users);
    await read();
    pass(10);
    network.offline = true;
    expect((await read()).state).toBe("stale");
    network.allows = () => false;
    await expect(read()).rejects.toThrow(`The host ${server.host} is not allowed.`);
    expect(server.requests).toHaveLength(1);
  });
});

describe("a request", () => {
  test("is tried again after a cut connection and a rate limit", async () => {
    const { server, read, waits } = await serving((_, response) => {
      if (server.requests.length === 1)
        response.writeHead(200, { "content-length": 999 }).write(users, () => response.destroy());
      else if (server.requests.length === 2) response.writeHead(429, { "retry-after": 3 }).end();
      else response.end(users);
    });
    expect((await read()).state).toBe("fresh");
    expect(waits).toEqual([250, 3000]);
  });

  test("does not wait out a long rate limit", async () => {
    const { read, waits } = await serving((_, response) =>
      response.writeHead(403, { "x-ratelimit-remaining": 0 }).end(),
    );
    await expect(read()).rejects.toThrow("HTTP 403, a rate limit");
    expect(waits).toEqual([]);
  });

  test.each([
    ["before", false],
    ["within", true],
  ])("gives up on silence %s the body", async (_, starts) => {
    const { read, waits } = await serving(
      (_, response) => starts && response.write("version"),
      {},
      { timeoutSeconds: 0.05 },
    );
    await expect(read()).rejects.toThrow("no answer in 0.05 s");
    expect(waits).toHaveLength(2);
  });

  test("stops at 50 MB, and in a loop of redirects", async () => {
    await expect((await serving(Buffer.alloc(50e6 + 1))).read()).rejects.toThrow("larger than 50 MB");
    const looping = await serving((_, response) => response.writeHead(302, { location: "/c.yaml" }).end());
    await expect(looping.read()).rejects.toThrow("more than 5 times");
  });

  test("goes through the proxy, unless its host is exempt", async () => {
    const server = await Server.start({ "/c.yaml": users });
    const tunnels: string[] = [];
    const proxy = createServer().listen(0, "127.0.0.1");
    proxy.on("connect", ({ url }, client) => {
      tunnels.push(url!);
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      client.pipe(connect(Number(new URL(server.url).port), "127.0.0.1")).pipe(client);
      onTestFinished(() => void client.destroy());
    });
    onTestFinished(() => void proxy.close());
    await once(proxy, "listening");
    const HTTP_PROXY = `127.0.0.1:${(proxy.address() as AddressInfo).port}`;
    for (const no_proxy of [".example.com", "example.com, 127.0.0.1"]) {
      const { ids } = await machine(server, { HTTP_PROXY, no_proxy }).find({ named: `${server.url}/c.yaml` });
      expect([ids, tunnels]).toEqual([["proto/users/v1"], [server.host]]);
    }
  });
});

describe("a token", () => {
  test("goes to GitHub, and not where it redirects", async () => {
    const other = await Server.start({ "/moved": users });
    const env = { GITHUB_TOKEN: "own", API_STEWARD_UPSTREAM_TOKEN: "upstream" };
    const { server, read, network } = await serving(
      (_, response) => response.writeHead(302, { location: `${other.url}/moved` }).end(),
      env,
      { cache: undefined },
    );
    await read();
    network.allows = ({ host }) => host === server.host;
    await expect(read()).rejects.toThrow(`The host ${other.host} is not allowed.`);
    expect(server.requests[0]!.authorization).toBe("Bearer upstream");
    expect(other.requests).toEqual([{ path: "/moved", authorization: undefined }]);
  });

  test("goes to another host only where it is named for it", async () => {
    const [github, other] = [await Server.start(), await Server.start({ "/c.yaml": users })];
    const named = `${other.url}/c.yaml`;
    await machine(github, { GITHUB_TOKEN: "own" }).find({ named });
    await machine(github, { GITHUB_TOKEN: "own", API_STEWARD_HOST_TOKENS: `${other.host}=theirs` }).find({
      named,
    });
    expect(other.requests.map(({ authorization }) => authorization)).toEqual([undefined, "Bearer theirs"]);
  });

  test("that has expired does not hide a public catalog", async () => {
    const { read } = await serving(
      ({ headers }, response) => response.writeHead(headers.authorization ? 404 : 200).end(users),
      { GITHUB_TOKEN: "old" },
    );
    expect((await read()).state).toBe("fresh");
  });

  test("in an address is used, and never shown or stored", async () => {
    const { server, find, network, pass } = await serving(users);
    const named = `http://me:hush%40@${server.host}/c.yaml?token=hush`;
    await find({ named });
    expect(server.requests[0]!.authorization).toBe(`Basic ${btoa("me:hush@")}`);
    pass(10);
    server.isDown = true;
    const { folder } = network.cache!;
    const stored = fs.readdirSync(folder).map((name) => fs.readFileSync(path.join(folder, name), "utf8"));
    expect(JSON.stringify([await find({ named }), stored])).not.toContain("hush");
  });

  test("fetches the file of a page on github.com, and never over http", async () => {
    const asked: string[] = [];
    const fetch = async (url: URL, { headers }: RequestInit) => {
      asked.push(`${url} ${new Headers(headers).get("authorization")}`);
      return new Response(null, { status: 302, headers: { location: "http://example.com/c.yaml" } });
    };
    const { find } = machine({ url: "" }, { GITHUB_TOKEN: "t" }, { fetch, allows: () => true });
    await expect(find({ named: "https://github.com/acme/apis/blob/main/c.yaml?plain=1" })).rejects.toThrow(
      "from https to http",
    );
    expect(asked).toEqual(["https://raw.githubusercontent.com/acme/apis/main/c.yaml Bearer t"]);
  });
});
