/** The buf that the actions download where none is pinned. A test holds this file to package.json and its lockfile. */
export const bufVersion = "1.76.0";

/** The hash of each platform's npm package, `@bufbuild/buf-<platform>`. */
export const bufIntegrity: Record<string, string> = {
  "darwin-arm64":
    "sha512-brlBzF0pMqwyMFsp53X5Csyn/rJgbbj68rmhwxPtRQYR4JAgI4brVw8B2a1L+jxj/433e4xQSCIpw+cWEE7n6w==",
  "darwin-x64":
    "sha512-ydyskIrzjo+hnqzC/nLobqKMlJH18mWpZB959CPHKm6jrnBkKqDuEVnz1/S5uv930MX/eawCr6KXqeLD57n1Mg==",
  "linux-aarch64":
    "sha512-G+Qz/+fKdRAEW04Fgnh8sgam8yx1vQ3D50B0KL5yXP/nAwo19oBqHQGeZFbW+POlEpG0P9EMJ76Nt1Kwfu53Mw==",
  "linux-armv7":
    "sha512-9y5ny80CN7nPNd7e3Mgj9xqmGhXVtZ4Qjvf+/bgdbA/k/cWU56xHYNIp5t88qABTxupk1hdanwtIr75VCBxPnw==",
  "linux-x64":
    "sha512-fXwFYldq++xZKn1tLOsHF8cq3OXecSCraaWnhJm8D7GJ6f85kZ6ibBuepA80tRb8bMZfyCBH+p3aSWHz5hOIwQ==",
  "win32-arm64":
    "sha512-dKe/3wtEZ8njRgLgsHBEMgEaWN0Vc9N7bGC25MiT8R9bzpYEUKwMK2wz8lljCUdcHoPPOa+2ZnOB5XsG6/qczQ==",
  "win32-x64":
    "sha512-3VWgn8EkGaTOCMNo7eA/ZbHT4bRIDYbL0pAwdeUlv4gACu+eGLPMmoJZoBonWBQ7E529O/YtFZhXmzlNlrElTw==",
};

/** This machine, as buf's packages name it. */
export function bufPlatform(): string {
  const linuxNames: Record<string, string> = { arm64: "aarch64", arm: "armv7" };
  return `${process.platform}-${(process.platform === "linux" && linuxNames[process.arch]) || process.arch}`;
}
