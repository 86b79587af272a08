// The commands that set up a place to work: init, lab and kernel install.
import path from 'node:path';
import type { Command } from 'commander';
import { inform, print } from './output.js';

export function addSetupCommands(program: Command): void {
  program
    .command('init')
    .description('make a working folder with copies of the notebooks and data; nothing is overwritten')
    .argument('<dir>', 'the folder')
    .action(async (folder: string) => {
      const { initFolder } = await import('../workbench/init.js');
      const { copied, kept } = initFolder(folder);
      if (kept.length > 0) inform(`Left as they were: ${kept.join(', ')}`);
      print(
        `Copied ${copied.length} files to ${folder}. In that folder, run "npx faultbook build" or "npx faultbook lab".`,
      );
    });

  program
    .command('lab')
    .description('open the notebooks in Jupyter, with the faultbook kernel')
    .argument('[jupyter-options...]', 'passed on to Jupyter, such as --no-browser')
    .allowUnknownOption()
    .action(async (extra: string[]) => {
      const { runJupyter } = await import('../workbench/kernel/jupyter.js');
      if ((await runJupyter(extra)) !== 0) process.exitCode = 1;
    });

  program
    .command('kernel')
    .description('manage the Jupyter kernel')
    .command('install')
    .description('register the kernel for Jupyter and VS Code')
    .option('--prefix <dir>', "install under DIR/share/jupyter, such as a Python environment's, not for the user")
    .action(async ({ prefix }: { prefix?: string }) => {
      const { installKernel, userDataFolder } = await import('../workbench/kernel/jupyter.js');
      const file = installKernel(prefix === undefined ? userDataFolder() : path.join(prefix, 'share', 'jupyter'));
      print(`Wrote ${file}. In Jupyter or VS Code, choose the kernel "TypeScript (faultbook)".`);
    });
}
