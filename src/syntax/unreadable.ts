/** Why a file cannot be read. The reason completes the sentence "This file cannot be read: ...". */
export class Unreadable extends Error {
  constructor(
    reason: string,
    /** Where in the text the trouble is. */
    readonly offset: number = 0,
    readonly help: string = 'Correct the file at this line.',
  ) {
    super(reason);
  }
}
