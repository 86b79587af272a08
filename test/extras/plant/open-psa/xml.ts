// Small Open-PSA documents for tests. Each definition stands on a line of its own, the first on line 2.
export const model = (...lines) => ['<opsa-mef>', ...lines, '</opsa-mef>'].join('\n');
export const floats = (...values) => values.map((value) => `<float value="${value}"/>`).join('');
export const refer = (...names) => names.map((name) => `<event name="${name}"/>`).join('');
export const tag = (start, ...content) => `<${start}>${content.join('')}</${start.split(' ')[0]}>`;
export const gate = (name, ...content) => tag(`define-gate name="${name}"`, ...content);
export const event = (name, value) =>
  tag(`define-basic-event name="${name}"`, typeof value === 'number' ? floats(value) : value);
export const parameter = (name, value) => tag(`define-parameter name="${name}"`, value);

export const group = (kind, members, distribution, factors) =>
  tag(
    `define-CCF-group name="group" model="${kind}"`,
    tag('members', ...members.map((name) => `<basic-event name="${name}"/>`)),
    tag('distribution', distribution),
    tag('factors', ...factors.map((factor) => (typeof factor === 'number' ? tag('factor', floats(factor)) : factor))),
  );
