import type { Command } from 'commander';

export function addEstimateCommand(program: Command): void {
  void program;
}
