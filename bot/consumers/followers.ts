import { Access } from "../../src/catalog/remote/access.ts";
import type { BotConfig } from "../config.ts";
import type { Place } from "../jobs/place.ts";
import type { Table } from "./table.ts";

/** As it is stored. */
interface Entry {
  place: Place;
  readAt: number;
}

/** The daily scan renews an entry, for as long as it is true. */
const keptMs = 2 * 24 * 3600_000;

/** The account in the path of a raw file, an API request or an image. */
const accountInPath = /^\/(?:api\/v3\/)?(?:(?:repos|orgs|users|raw|v2)\/)?([\w-]+)\/./;

/** Which repositories read another account's catalog. That account's events come from another installation. */
export class Followers {
  readonly #access: Access;

  constructor(
    private readonly table: Table,
    { serverUrl, apiUrl }: Pick<BotConfig, "serverUrl" | "apiUrl">,
  ) {
    this.#access = new Access({ GITHUB_SERVER_URL: serverUrl, GITHUB_API_URL: apiUrl });
  }

  /** `asked` are the addresses that the repository's scan requested. */
  async put(place: Place, asked: readonly string[]): Promise<void> {
    const onGitHub = asked.map((address) => new URL(address)).filter((url) => this.#access.isGitHub(url));
    const accounts = new Set(
      onGitHub.flatMap(({ pathname }) => accountInPath.exec(pathname)?.[1]?.toLowerCase() ?? []),
    );
    accounts.delete(place.owner.toLowerCase());
    const entry: Entry = { place, readAt: Date.now() };
    for (const account of accounts) await this.table.set(account, String(place.id), JSON.stringify(entry));
  }

  async of(account: string): Promise<Place[]> {
    const row = account.toLowerCase();
    const places: Place[] = [];
    for (const [field, text] of Object.entries(await this.table.all(row))) {
      const { place, readAt } = JSON.parse(text) as Entry;
      if (Date.now() - readAt < keptMs) places.push(place);
      else await this.table.delete(row, field);
    }
    return places;
  }
}
