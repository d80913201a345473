// What the bundle gives the Actions toolkit in place of undici, which takes a tenth of a small check's time to load
// and is needed only behind a proxy.

export class ProxyAgent {
  #options;
  #agent;

  constructor(options) {
    this.#options = options;
  }

  async fetch(url, init) {
    const { default: undici } = await import("undici");
    this.#agent ??= new undici.ProxyAgent(this.#options);
    return undici.fetch(url, { ...init, dispatcher: this.#agent });
  }
}

export function fetch(url, { dispatcher, ...init }) {
  return (dispatcher ?? globalThis).fetch(url, init);
}
