# Given out by a release for the edits in edits.ts. Each reason is the rule of its change.
accept:
  # asyncapi/shop/events/v1
  - { fingerprint: fp-b2ef3911941b, reason: channel-removed }
  - { fingerprint: fp-dcde6a38806a, reason: channel-address-changed }
  - { fingerprint: fp-fc2c0908b35b, reason: response-type-changed }
  # avro/shop/stock/v1
  - { fingerprint: fp-42134115c243, reason: avro-enum-symbol-removed }
  - { fingerprint: fp-88384d2060f3, reason: avro-type-changed }
  - { fingerprint: fp-a22c188cbd89, reason: avro-required-field-added }
  - { fingerprint: fp-d308dde38651, reason: lifecycle-moved-backward }
  # graphql/shop/books/v1
  - { fingerprint: fp-7de216f98303, reason: graphql-field-removed }
  - { fingerprint: fp-b686da9615b9, reason: graphql-required-input-added }
  - { fingerprint: fp-5d2c93dd7909, reason: graphql-field-type-changed }
  - { fingerprint: fp-fc938508fb33, reason: graphql-enum-value-removed }
  - { fingerprint: fp-1b27481bc15c, reason: graphql-input-type-changed }
  - { fingerprint: fp-d9732cfbf95e, reason: graphql-default-changed }
  - { fingerprint: fp-506d8582110a, reason: graphql-enum-value-added }
  # graphql/shop/old/v1
  - { fingerprint: fp-8bec7295c698, reason: api-removed }
  # jsonschema/shop/cart/v1
  - { fingerprint: fp-05a155c5d69b, reason: data-closed-object-property-removed }
  - { fingerprint: fp-e035f302cdfc, reason: data-property-became-required }
  - { fingerprint: fp-5c15fc7b660f, reason: data-constraint-tightened }
  - { fingerprint: fp-531a604acf93, reason: data-constraint-tightened }
  # openapi/shop/orders/v1
  - { fingerprint: fp-36003efb5eaf, reason: server-base-path-changed }
  - { fingerprint: fp-1c399d3db98e, reason: request-constraint-tightened }
  - { fingerprint: fp-b78308d1e8f2, reason: security-tightened }
  - { fingerprint: fp-a1474ecd652e, reason: request-parameter-became-required }
  - { fingerprint: fp-d00dc3f6a7b7, reason: response-header-removed }
  - { fingerprint: fp-725405b41860, reason: response-media-type-removed }
  - { fingerprint: fp-a4214b79866d, reason: request-body-became-required }
  - { fingerprint: fp-df20211c697b, reason: response-status-removed }
  - { fingerprint: fp-0c160c15ee5f, reason: operation-removed }
  - { fingerprint: fp-d59d2659bf60, reason: response-property-became-optional }
  - { fingerprint: fp-a38a434efcab, reason: request-property-became-required }
  - { fingerprint: fp-7220811e691e, reason: request-constraint-tightened }
  - { fingerprint: fp-cd51647982f7, reason: response-type-changed }
  - { fingerprint: fp-4dbdb6c83a34, reason: request-type-changed }
  - { fingerprint: fp-60732b154cd4, reason: request-enum-value-removed }
  - { fingerprint: fp-ed4014f31eda, reason: request-constraint-tightened }
  - { fingerprint: fp-5323e848b3b5, reason: operation-id-changed }
  - { fingerprint: fp-7ded1aa814ca, reason: request-parameter-removed }
  - { fingerprint: fp-f56cbdf10001, reason: request-default-changed }
  - { fingerprint: fp-3d74544b8c46, reason: response-status-added }
  - { fingerprint: fp-5027c596326e, reason: response-change-undecided }
  - { fingerprint: fp-fcf306c6525c, reason: response-property-removed }
  - { fingerprint: fp-677eaf4b3f4c, reason: response-enum-value-added }
  - { fingerprint: fp-4e9215c10f37, reason: request-property-removed }
  # parquet/shop/crates/v1
  - { fingerprint: fp-9c5573d5d3e9, reason: parquet-column-removed }
  - { fingerprint: fp-b1378d65e272, reason: parquet-column-became-required }
  - { fingerprint: fp-ef954bf6971a, reason: parquet-type-changed }
  - { fingerprint: fp-d52e5719fe7b, reason: parquet-required-column-added }
  # proto/shop/ledger/v1
  - { fingerprint: fp-aec7e6905319, reason: FIELD_NO_DELETE }
  - { fingerprint: fp-8d946fa515e1, reason: FIELD_SAME_TYPE }
  - { fingerprint: fp-e34be67b3932, reason: FIELD_SAME_NAME }
  - { fingerprint: fp-9997df2f1d3f, reason: ENUM_VALUE_NO_DELETE }
  - { fingerprint: fp-42744f175b8c, reason: RPC_NO_DELETE }
  - { fingerprint: fp-31adc257ded0, reason: RPC_SAME_SERVER_STREAMING }
  # typemux/users.typemux
  - { fingerprint: fp-3b0f43ae473b, reason: typemux-renumbered }
