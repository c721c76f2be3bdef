import nock from 'nock';

import './engineSettings';

// No test may reach the real Woodpecker, whose address is the credential's default.
beforeAll(() => {
	if (!nock.isActive()) nock.activate();
	nock.disableNetConnect();
	nock.enableNetConnect(/^127\.0\.0\.1(:\d+)?$/);
});
afterEach(() => nock.cleanAll());
afterAll(() => nock.restore());
