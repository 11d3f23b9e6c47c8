import type { Formatters } from '../schema/formatters.js';
import type { ContentNegotiation } from './content-negotiation.js';
import type { MessageConverters } from './message-converters.js';

/** How one dispatcher reads and writes values. */
export interface BindingSetup {
  readonly formatters: Formatters;
  readonly converters: MessageConverters;
  readonly negotiation: ContentNegotiation;
}
