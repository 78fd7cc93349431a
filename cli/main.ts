#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../domain/errors.ts';
import { VERSION } from '../server/version.ts';
import * as backup from './commands/backup.ts';
import * as bundle from './commands/bundle.ts';
import * as doctor from './commands/doctor.ts';
import * as presets from './commands/presets.ts';
import * as recover from './commands/recover.ts';
import * as run from './commands/run.ts';
import * as serve from './commands/serve.ts';
import * as worker from './commands/worker.ts';

const COMMANDS = [serve, worker, run, presets, doctor, bundle, backup, recover];

const program = new Command('phasedeck')
  .description('Run, watch and steer phase-field simulations together')
  .version(VERSION)
  .exitOverride();
for (const command of COMMANDS) command.register(program);

// A closed pipe, as in `phasedeck presets | head`, is no error.
process.stdout.on('error', () => process.exit());

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  console.error(`error: ${messageOf(error)}`);
  process.exit(error instanceof InputError ? 2 : 1);
}
