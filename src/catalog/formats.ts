import { formats } from "../formats/registry.ts";

/** What an id may start with. APX also releases Kubernetes CRDs, which are listed though they are not checked. */
export const listedFormats = [...formats.map(({ name }) => name), "crd"];
