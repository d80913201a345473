import { unescape } from "node:querystring";
import { decodeFile } from "../../workspace/text.ts";
import { basic, withoutCredentials } from "./access.ts";
import type { Remote } from "./cache.ts";
import { addressOf, type Http } from "./http.ts";

/** A file at an http or https address. That of its page on GitHub works too. */
export function remoteFile(http: Http, address: string): Remote {
  const { access } = http;
  const given = addressOf(address);
  const url = access.rawUrl(given);
  const login = given.username && `${unescape(given.username)}:${unescape(given.password)}`;
  const isApi = url.href.startsWith(access.api.href.replace(/\/?$/, "/"));
  const name = withoutCredentials(address);
  return {
    name,
    url,
    async download(known) {
      const headers = {
        accept: isApi ? "application/vnd.github.raw" : "*/*",
        ...(known?.revision && { "if-none-match": known.revision }),
      };
      const authorization = login ? basic(login) : access.authorization(url);
      let reply = await http.send(url, { headers, authorization });
      if (authorization && [401, 403, 404].includes(reply.status)) {
        // An expired token is refused even what is public.
        const anonymous = await http.send(url, { headers });
        if (anonymous.ok || anonymous.status === 304) reply = anonymous;
      }
      if (known && reply.status === 304) return known;
      if (!reply.ok) throw http.failure(reply, url);
      return { text: decodeFile(name, reply.body), revision: reply.headers.get("etag") ?? undefined };
    },
  };
}
