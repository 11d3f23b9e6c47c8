import { createFixture } from '../../conformance/fixture/app.js';

export default createFixture({ root: new URL('../../conformance/', import.meta.url) });
