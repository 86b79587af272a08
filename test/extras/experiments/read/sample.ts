// One experiment, to be written in many ways: three versions on 40 tests.
export const VERSIONS = ['alpha', 'beta', 'gamma'];
export const TESTS = Array.from({ length: 40 }, (_, t) => t);
export const fails = (version, t) => t % { alpha: 5, beta: 4, gamma: 10 }[version] === 0;
export const RUNS = VERSIONS.flatMap((version) => TESTS.map((t) => ({ version, t, passed: !fails(version, t) })));

/** Multiples of 20 fail all three, and 10 and 30 fail two. The other multiples of 4 and of 5 fail one. */
export const EXPECTED = { names: VERSIONS, histogram: [24, 12, 2, 2], failuresByVersion: [8, 10, 4] };
