/** Small values that outlive a restart, and that all instances share. They are JSON, and must hold no secret. */
export interface Notes {
  /** Undefined if there is none, or it can't be read now. Losing a note may cost API calls, but never a job. */
  read(name: string): Promise<unknown>;
  /** Undefined removes the note. */
  write(name: string, value: unknown): Promise<void>;
}
