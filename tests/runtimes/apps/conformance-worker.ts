import { createFixture } from '../../conformance/fixture/app.js';
import resources from './resources.gen.js';

export default createFixture({ resources });
