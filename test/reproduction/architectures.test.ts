import { expect, test } from 'vitest';
import { reproduce } from '../../src/reproduction/reproduce.js';

const results = reproduce('carrasco/', 'laprie/', 'dugan/architectures/');

// Computed by a separate program.
test.each([
  ['dugan/architectures/transient-case', 0.00000733330644451, 'match'],
  ['dugan/architectures/transient-frame', 1.38888888792e-9, 'match'],
  ['dugan/architectures/table-15.9/drb-case-base', 0.0255742825, 'match'],
  ['dugan/architectures/table-15.9/drb-case-full', 0.0265487082698, 'close'],
  ['dugan/architectures/table-15.9/nvp-case-base', 0.0260667518307, 'match'],
  ['dugan/architectures/table-15.9/nvp-case-full', 0.0261675899804, 'match'],
  ['dugan/architectures/table-15.9/nscp-case-base', 0.040306183696, 'match'],
  ['dugan/architectures/table-15.9/nscp-case-full', 0.0404068592758, 'match'],
  ['dugan/architectures/table-15.9/drb-frame-base', 1.30675999912e-7, 'differs'],
  ['dugan/architectures/table-15.9/drb-frame-full', 2.30675987629e-7, 'differs'],
  ['dugan/architectures/table-15.9/nvp-frame-base', 4.73186885657e-7, 'differs'],
  ['dugan/architectures/table-15.9/nvp-frame-full', 5.73191376442e-7, 'differs'],
  ['dugan/architectures/table-15.9/nscp-frame-base', 7.82703674087e-7, 'differs'],
  ['dugan/architectures/table-15.9/nscp-frame-full', 8.82709422569e-7, 'differs'],
  ['carrasco/pool/mean-related-faults', 0.03125, 'match'],
  ['carrasco/pool/detection-bound', 0.996875, 'differs'],
  ['laprie/table-5/model', 0.000039885015658, 'differs'],
  ['laprie/table-5/experiment', 0.000036691965812, 'differs'],
  ['laprie/cost/rb-2-min', 1.3304, 'match'],
  ['laprie/cost/rb-2-max', 2.169536, 'match'],
  ['laprie/cost/nscp-4-min', 2.2408, 'match'],
  ['laprie/cost/nscp-4-max', 3.767872, 'match'],
  ['laprie/cost/nvp-3-min', 1.7856, 'close'],
  ['laprie/cost/nvp-3-max', 2.914624, 'differs'],
  ['laprie/cost/rb-3-min', 1.7856, 'close'],
  ['laprie/cost/rb-3-max', 3.022784, 'differs'],
  ['laprie/cost/nscp-6-min', 3.1512, 'differs'],
  ['laprie/cost/nscp-6-max', 5.474368, 'differs'],
  ['laprie/cost/nvp-4-min', 2.2408, 'match'],
  ['laprie/cost/nvp-4-max', 3.767872, 'match'],
])('%s is %f: %s', (id, computed, status) => {
  const result = results.find((one) => one.id === id);
  expect(result.computed).toBeNear(computed);
  expect(result.status).toBe(status);
});

test('of the claims in words, only these are not borne out', () => {
  const differing = results.filter(({ computed, status }) => typeof computed === 'string' && status !== 'match');
  expect(Object.fromEntries(differing.map(({ id, computed }) => [id, computed]))).toEqual({
    'laprie/table-3/nvp-2-1-mixed': '6 tolerated, 2 detected',
    'laprie/life-cycle/development': '8, 8, 13, 18, 54',
    'laprie/life-cycle/with-maintenance': '5, 7, 13, 19, 56',
    'dugan/architectures/equation-15.5': 'off by -2.6%',
    'dugan/architectures/order/safety-cause-frame': 'uncovered faults',
  });
});
