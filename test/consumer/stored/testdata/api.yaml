repositories:
  - id: central
    url: ./central
build:
  jvm:
    language: java
    framework: quarkus
    build-tool: maven
    build-file-path: ./pom.xml
  web:
    language: typescript
    build-tool: npm
    dependencies-have-priority: false
apis:
  - groupId: com.acme.apis
    type: openapi
    apiId: billing-invoices
    version: 1.2.3
    operationIds:
      - getInvoice
      - listInvoices
  - urn: com.acme.apis:asyncapi:chat:2.0.0
