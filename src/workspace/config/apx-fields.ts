import * as z from "zod";

/** The fields that `config validate` asks for, and that the other commands can do without. */
export const expectedFields = new WeakSet<z.core.$ZodType>();

export function optional<Field extends z.ZodType>(field: Field, description: string): z.ZodOptional<Field> {
  return field.optional().describe(description);
}

export function expected<Field extends z.ZodType>(field: Field, description: string): z.ZodOptional<Field> {
  const described = optional(field, description);
  expectedFields.add(described);
  return described;
}

export function text(description: string): z.ZodOptional<z.ZodString> {
  return optional(z.string(), description);
}

export function texts(description: string): z.ZodOptional<z.ZodArray<z.ZodString>> {
  return optional(z.array(z.string()), description);
}

export const nameField = z.string().regex(/^\S+$/, "must be a name with no spaces");

export const versionField = z
  .string()
  .regex(/^v?\d+\.\d+\.\d+(-[\w.-]+)?(\+[\w.-]+)?$/, "must be a whole version, such as v1.2.3");

export const importRootField = z
  .string()
  .regex(/^[^\s:]+$/, "must be an import path with no scheme or spaces, such as go.example.com/apis");

export const relativePathField = z.string().regex(/^(?![/\\]|\w:)./, "must be a path relative to this file");
