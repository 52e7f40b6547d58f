/** The entry point of the main thread: every way of ending becomes a message and a status here. */
import { CommanderError } from 'commander';
import { BadLine } from '../reports/gate/lines.js';
import { StoreError } from '../reports/store/store-error.js';
import { dispatch } from './dispatch.js';
import { ExitStatus } from './exit-status.js';
import { describeInternalError } from './internal-error.js';
import { printError } from './terminal.js';
import { UserError } from './user-error.js';

function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) {
    // commander has printed the help, the version or its complaint.
    return error.exitCode === 0 ? ExitStatus.success : ExitStatus.couldNotCheck;
  }
  if (error instanceof UserError) printError(error.message, error.details);
  else if (error instanceof StoreError || error instanceof BadLine) printError(error.message);
  else {
    const { message, details } = describeInternalError(error);
    printError(message, details);
  }
  return ExitStatus.couldNotCheck;
}

process.on('uncaughtException', (error) => process.exit(reportFailure(error)));

// All our output is synchronous, so exiting loses none, and a pending read of stdin cannot hold us.
void dispatch(process.argv.slice(2))
  .catch(reportFailure)
  .then((status) => process.exit(status));
