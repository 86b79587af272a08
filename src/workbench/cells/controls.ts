// The controls of an explorer, as plain data.
import { HTML, numberLabel, writeLabel } from '../../figures/text.js';
import type { Control, Setting } from '../../study/parameters.js';

export * from '../../study/parameters.js';

export function defaultSettings(controls: Record<string, Control>): Record<string, Setting> {
  return Object.fromEntries(Object.entries(controls).map(([name, { value }]) => [name, value]));
}

/** The settings of the default picture, in words. */
export function settingsHtml(controls: Record<string, Control>): string {
  const words = (value: Setting): string =>
    typeof value === 'number' ? numberLabel(value) : value === true ? 'on' : value === false ? 'off' : value;
  return writeLabel(
    Object.entries(controls)
      .map(([name, { label = name, value }]) => `${label}: ${words(value)}`)
      .join('; '),
    HTML,
  );
}
