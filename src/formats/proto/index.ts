import type { Format } from "../format.ts";

export const proto: Format = {
  name: "proto",
  claims: (path) => /\.proto$/i.test(path),
  async discover(request) {
    const files = request.candidates.filter(proto.claims);
    return files.length === 0 ? [] : (await import("./sources/discover.ts")).discover(request, files);
  },
  async open(context) {
    const { host, options } = context;
    if (options.buf?.image !== undefined && !host.runsRepositoryCode)
      return (await import("./withheld.ts")).withheldChecker(options);
    return new (await import("./checker.ts")).ProtoChecker(context);
  },
  async repositoryPolicy(request) {
    const allowed = request.judge.apx.values.policy?.allowed_proto_plugins ?? [];
    // As in APX, an empty list sets no limit.
    if (allowed.length === 0) return [];
    return (await import("./policy/allowed-plugins.ts")).pluginFindings(request, allowed);
  },
  rules: async () => (await import("./rules.ts")).rules,
};
