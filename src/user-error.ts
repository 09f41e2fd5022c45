/** Holdfast cannot run for a reason that the user can put right. The message is shown as it is, with no stack. */
export class UserError extends Error {}
