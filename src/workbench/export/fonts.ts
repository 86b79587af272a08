// The fonts of saved pictures come from packages, so that every machine writes the same file.
import { requirePackage } from '../package.js';

/** Arimo has the letter widths of Arial, for which figures are laid out. It covers Latin, Greek and Cyrillic. */
export function textFont(bold: boolean, italic: boolean): string {
  const name = `${bold ? '700Bold' : '400Regular'}${italic ? '_Italic' : ''}`;
  return requirePackage.resolve(`@expo-google-fonts/arimo/${name}/Arimo_${name}.ttf`);
}

/** KaTeX's fonts have the mathematical signs that Arimo lacks, such as ∧ and ∈. */
export function symbolFonts(): string[] {
  return ['Main', 'AMS'].map((name) => requirePackage.resolve(`katex/dist/fonts/KaTeX_${name}-Regular.ttf`));
}

export function fontFiles(): string[] {
  return [...[false, true].flatMap((bold) => [textFont(bold, false), textFont(bold, true)]), ...symbolFonts()];
}
