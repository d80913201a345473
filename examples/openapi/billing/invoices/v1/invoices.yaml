openapi: 3.1.0
info:
  title: Invoices
  version: 1.0.0
  description: Creates invoices and tells whether they are paid.
servers:
  - url: https://billing.acme.test/v1
security:
  - token: []
paths:
  /invoices:
    post:
      operationId: createInvoice
      summary: Create an invoice
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Invoice"
      responses:
        "201":
          $ref: "#/components/responses/Invoice"
        "400":
          description: The invoice is not valid.
  /invoices/{id}:
    get:
      operationId: getInvoice
      summary: Read an invoice
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Invoice"
        "404":
          description: There is no such invoice.
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
  responses:
    Invoice:
      description: The invoice.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/Invoice"
  schemas:
    Invoice:
      type: object
      required: [id, amount]
      properties:
        id:
          type: string
          readOnly: true
        amount:
          type: integer
          description: In the currency's smallest unit.
          minimum: 1
          examples: [1250]
        currency:
          type: string
          pattern: "^[A-Z]{3}$"
          examples: [EUR]
        status:
          type: string
          enum: [open, paid]
          readOnly: true
