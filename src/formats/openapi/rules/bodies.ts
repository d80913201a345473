import type { Rule } from "../../../model/change.ts";

export const bodyRules = [
  {
    id: "request-body-added",
    level: "safe",
    purpose: "An operation takes a body. A required one breaks every client, since none sends it.",
    example: "`POST /invoices/{id}/void` gains a required body.",
    cure: "Make the body optional.",
  },
  {
    id: "request-body-removed",
    level: "breaking",
    purpose: "An operation's body is gone, so what clients put in it is lost or refused.",
    example: "`PUT /invoices/{id}` loses its `requestBody`.",
    cure: "Keep the body, and make it optional.",
  },
  {
    id: "request-body-became-required",
    level: "breaking",
    purpose: "Requests without a body are now refused.",
    example: "`requestBody` gets `required: true`.",
    cure: "Keep the body optional.",
  },
  {
    id: "request-body-became-optional",
    level: "safe",
    purpose: "The body may be left out. That breaks the receivers of a webhook or a callback.",
    example: "`requestBody` loses `required: true`.",
    cure: "In a webhook or a callback, keep sending it.",
  },
  {
    id: "response-status-added",
    level: "safe",
    purpose:
      "An operation has a new status. A new success is dangerous, since clients may test for the old one.",
    example: "`POST /invoices` may answer 202 as well as 201.",
    cure: "Give a new success status only to clients that ask for it.",
  },
  {
    id: "response-status-removed",
    level: "breaking",
    purpose: "A status by which an operation succeeds is gone. The loss of an error status is safe.",
    example: "`POST /invoices` answers 201 and no longer 200.",
    cure: "Keep the old status.",
  },
  {
    id: "request-media-type-added",
    level: "safe",
    purpose:
      "A request body has a new media type. That is dangerous for the receivers of a webhook or a callback.",
    example: "The body may also be `application/xml`.",
    cure: "In a webhook or a callback, send it only to receivers that ask for it.",
  },
  {
    id: "request-media-type-removed",
    level: "breaking",
    purpose: "A request body can no longer have a media type that clients use.",
    example: "`application/x-www-form-urlencoded` is removed.",
    cure: "Keep the old type beside the new one.",
  },
  {
    id: "response-media-type-added",
    level: "safe",
    purpose: "A response has a new media type.",
    example: "Response 200 also comes as `text/csv`.",
    cure: "Keep the old type as the one that is sent by default.",
  },
  {
    id: "response-media-type-removed",
    level: "breaking",
    purpose: "A response no longer comes as a media type that clients ask for and parse.",
    example: "`application/xml` is removed from response 200.",
    cure: "Keep the old type beside the new one.",
  },
  {
    id: "request-encoding-changed",
    level: "breaking",
    purpose: "A field of a form or multipart request is written in another way, or takes fewer types.",
    example: "The part `photo` goes from `image/*` to `image/png`.",
    cure: "Keep the old encoding, and add a field for the new one.",
  },
  {
    id: "response-encoding-changed",
    level: "breaking",
    purpose: "A field of a form or multipart response is written in another way, or may have more types.",
    example: "The part `report` goes from `text/csv` to `application/pdf`.",
    cure: "Keep the old encoding, and add a field for the new one.",
  },
] as const satisfies readonly Rule[];
