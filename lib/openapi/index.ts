export { ApiResponse, type ApiResponseOptions } from './api-response.js';
export { createOpenApiDocument, type OpenApiOptions } from './document.js';
export type { OpenApiDocument } from './model.js';
