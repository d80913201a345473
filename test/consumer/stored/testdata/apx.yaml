version: 1
org: acme
repo: shop
dependencies:
  - proto/payments/ledger/v1
  - proto/common/money/v1@v1.1.0
