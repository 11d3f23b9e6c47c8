export { MockMvc, type MockMvcOptions } from './mock-mvc.js';
export type { MockRequestOptions } from './mock-request.js';
export type { MvcResult } from './mvc-result.js';
export type { MvcStream } from './mvc-stream.js';
