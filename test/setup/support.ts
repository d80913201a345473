export const header = "version: 1\norg: acme\nrepo: apis\n";

export const fullApxYaml = `${header}import_root: go.example.com/apis
site_url: apis.example.com
catalog_url: catalog/catalog.yaml
catalog_registries: [{ org: acme, repo: shared }]
module_roots: [proto, crd]
language_targets:
  go: { enabled: true, plugins: [{ name: protoc-gen-go, version: v1.36.0 }, { name: protoc-gen-go-grpc, version: v1.5.0 }] }
  python: { enabled: true, tool: grpcio-tools, version: 1.64.0 }
policy:
  forbidden_proto_options: ['^gorm\\.', "(?i)^java_"]
  allowed_proto_plugins: [protoc-gen-go]
  openapi: { spectral_ruleset: .spectral.yaml }
  avro: { compatibility: FULL }
  jsonschema: { breaking_mode: lenient }
  parquet: { allow_additive_nullable_only: false }
release: { tag_format: "{subdir}/v{version}", ci_only: true, verify_clients: { generators: [go], warn_only: true } }
tools: { buf: { version: v1.66.1 }, oasdiff: { version: v1.9.6 }, spectral: { version: v6.11.0 }, avrotool: { version: 1.11.3 } }
execution: { mode: local, container_image: "" }
api_sources: [{ repo: github.com/acme/ledger, import_mode: preserve, path_map: { proto/pay/ledger/v1: api } }]
external_apis:
  - { id: proto/other/queue/v1, managed_repo: a, managed_path: b, upstream_repo: c, upstream_path: d, origin: forked, lifecycle: preview, owners: [a], tags: [b] }
api: { id: proto/users/v1, format: proto, domain: "", name: users, line: v1, lifecycle: beta }
source: { repo: github.com/acme/apis, path: proto/users/v1 }
releases: { current: v1.0.0-beta.1 }
languages: { go: { module: a, import: b } }
dependencies: [proto/pay/ledger/v1, proto/pay/cards/v2@v2.1.0]
clients: [{ name: web, scope: "@acme" }]
branch_targets: { develop: main }
`;
