import type { Command } from 'commander';

export function addHazardCommand(program: Command): void {
  void program;
}
