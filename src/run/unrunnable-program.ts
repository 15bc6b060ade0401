import { SystemError } from '../system/system-error.js';

/**
 * The submission chose something that is missing or broken here, such as the interpreter in its #! line.
 * It gets no score, and the rest of its class is not affected.
 */
export class UnrunnableProgram extends SystemError {}
