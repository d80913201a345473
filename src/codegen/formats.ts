/** The formats from which every language is generated. */
export const generatedFormats = ["proto", "openapi", "asyncapi"];
