export type JsonSchema = { [keyword: string]: unknown };

/** By media type. */
export type Content = Record<string, { schema: JsonSchema; encoding?: Record<string, Encoding> }>;

export interface Encoding {
  contentType?: string;
  style?: 'deepObject';
  explode?: boolean;
}

export interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header' | 'cookie';
  description?: string;
  required: boolean;
  style?: 'deepObject';
  explode?: boolean;
  schema: JsonSchema;
}

export interface RequestBody {
  required: boolean;
  content: Content;
}

export interface OperationResponse {
  description: string;
  content?: Content;
}

/** What a handler takes and answers. */
export interface Signature {
  parameters: Parameter[];
  requestBody?: RequestBody;
  responses: Record<string, OperationResponse>;
}

/** The names of the schemes that a request must use together. With none, it needs no credentials. */
export type SecurityRequirement = Record<string, string[]>;

export interface Operation extends Signature {
  operationId: string;
  tags: string[];
  /** A request meets one of these. */
  security?: SecurityRequirement[];
}

/** An OpenAPI 3.1 document. It is plain JSON, and yours to add to. */
export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description?: string };
  servers: { url: string; description?: string }[];
  /** By path, and then by method in lower case. */
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; [section: string]: unknown };
  [field: string]: unknown;
}
